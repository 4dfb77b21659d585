using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Import.OldScreening;
using Roostcount.Review;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Totals;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.MovingIn;

internal sealed class CountLabelsCommand : Verb
{
    private const int MostFailuresShown = 10;

    private readonly Option<bool> _dryRun = new("--dry-run")
    {
        Description = "Say how many days and scans it would take, and fetch nothing.",
    };
    private readonly SurveyOptions _surveys;
    private readonly SourceOptions _source;

    public CountLabelsCommand()
        : base(
            "count-labels",
            "Count the roosts that were screened in roostui, from the radar data. It needs no reviewer.",
            "count-labels --station KCLE"
        )
    {
        _surveys = new(this);
        Add(_dryRun);
        _source = new(this);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData();
        var selection = _surveys.Of(call);
        if (services.GetRequiredService<SettingsChanger>().UnappliedRules(call.Settings.SurveyConfig) is { } unapplied)
        {
            throw new CommandException($"{unapplied} Nothing was counted.");
        }

        var counter = services.GetRequiredService<LabelCounter>();
        var due = counter.Due(selection);
        if (due.Count == 0)
        {
            call.Say("No fully viewed day has a roost that lacks birds.");
            return ExitCode.Success;
        }

        call.Say($"Days with roosts to count: {due.Count:N0}, on {Vocabulary.Count(due.Sum(day => day.Scans.Count), "scan")}.");
        if (call.Get(_dryRun))
        {
            return ExitCode.Success;
        }

        var totals = services.GetRequiredService<SurveyTotals>();
        var before = totals.MovedBy(selection);
        List<string> failures;
        try
        {
            failures = await call.Terminal.ProgressAsync(
                "Counting days",
                due.Count,
                step => CountAsync(call, counter, due, step),
                () => "from the radar data"
            );
        }
        finally
        {
            services.GetRequiredService<SurveyQueue>().TopUp(selection.Stations);
        }

        SayDays(call, due.Count, failures);
        call.SayMoves(TotalsMoved.Between(before, totals.MovedBy(selection)));
        if (counter.ImportId is { } id)
        {
            call.Terminal.WriteLine(ImportText.StoredAs(id));
        }

        if (failures.Count > 0)
        {
            throw new CommandException(
                $"{Vocabulary.Count(failures.Count, "day")} could not be counted. Run this again, with --source if the scans are "
                    + "elsewhere; or screen such a day in the page."
            );
        }

        return ExitCode.Success;
    }

    private static void SayDays(Invocation call, int due, List<string> failures)
    {
        call.Say($"Counted {due - failures.Count:N0} of {Vocabulary.Count(due, "day")}.");
        call.Say(failures.Take(MostFailuresShown));
        if (failures.Count > MostFailuresShown)
        {
            call.Say($"And {failures.Count - MostFailuresShown:N0} more.");
        }
    }

    /// <summary>Returns a line for each day that could not be counted.</summary>
    private async Task<List<string>> CountAsync(Invocation call, LabelCounter counter, List<UncountedDay> due, Action step)
    {
        using var sources = new OpenSources();
        var given = _source.Apply(call).Source;
        List<string> failures = [];
        foreach (var day in due)
        {
            var source = sources[_source.AreGiven(call) ? given : day.Source.Or(given)];
            if (await counter.CountAsync(day, source, call.Cancel) is { } why)
            {
                failures.Add($"  {day.Day}: {why}");
            }

            step();
        }

        return failures;
    }
}
