using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings.Studies;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Surveys.Queries;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Monitoring;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Studies;

internal sealed class PlanVerb : Verb
{
    private static readonly CsvTable<BudgetOutlook> Budgets = new()
    {
        { "Days", budget => budget.Days },
        { "Hours", budget => $"{budget.Hours:0.0}" },
        { "A year's total", budget => $"±{budget.Precision * 100:0}%" },
        { "Smallest trend seen", budget => budget.SmallestTrend is { } trend ? $"{trend:0.0}% a year" : "-" },
    };

    private readonly StudyOptions _options;

    public PlanVerb()
        : base(
            "plan",
            "Tell what a study would download, and what several budgets would give. It stores nothing.",
            "study plan --station KCLE,KBUF --years 2000-2020"
        ) => _options = new(this);

    public override async Task<int> RunAsync(Invocation call)
    {
        var request = _options.Of(call);

        // A plan must not even leave a new data folder behind.
        using var scratch = call.HasDatabase ? null : new ScratchFolder();
        await using var services = scratch is null ? call.ServicesOnStoredData() : call.Services(data: scratch.AsDataFolder());
        var planning = services.GetRequiredService<StudyPlanning>();
        var outlook = planning.Of(request);
        call.Say($"{Vocabulary.Count(outlook.Seasons, "station-season")}, with {Vocabulary.Count(outlook.Mornings, "morning")}.", Download(outlook), "");
        Budgets.Print(call.Out, outlook.Budgets);
        call.Say(["", .. outlook.Notes]);
        StudyLines.Warn(call, StudyWarnings.OfPlan(planning, request));
        return ExitCode.Success;
    }

    private static string Download(StudyOutlook outlook) =>
        outlook.MorningsToCount == 0
            ? "All are counted, so there is nothing to download but the scans of the days that are screened."
            : $"Download: {Downloads.Size(outlook.LeastBytes)} to {Downloads.Size(outlook.MostBytes)}, by the weather and the year, "
                + $"for the {outlook.MorningsToCount:N0} that are not counted yet. --every K divides that by K.";
}
