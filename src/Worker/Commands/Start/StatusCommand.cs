using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings;
using Roostcount.Review;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Start;

internal sealed class StatusCommand()
    : Verb(
        "status",
        "Show the days done, failed and without data, the queue, and the totals.",
        "status --data /var/lib/roostcount"
    )
{
    private const int MostFailuresShown = 10;

    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData();
        var days = services.GetRequiredService<StoredDays>();
        var totals = services.GetRequiredService<SurveyTotals>().All();
        var studies = services.GetRequiredService<StudyQueries>().All();
        if (totals.Count == 0 && days.Any())
        {
            call.Say("No day is in a total now. Days that were set aside, withdrawn or left out of their season are kept.");
        }
        else if (totals.Count > 0 || studies.Count == 0)
        {
            TotalsText.Print(call.Out, totals, services.GetRequiredService<Ledger>().Wording());
        }

        foreach (var study in studies)
        {
            call.Say(["", .. StudyLines.Of(study)]);
            StudyLines.Warn(call, study is { DaysScreened: 0, HasEnded: false } ? services.GetRequiredService<FindingsDesk>().Warnings(study.Name) : []);
        }

        SaySection(
            call,
            "The latest days with a problem (`roostcount export days` has them all)",
            days.LatestProblems(MostFailuresShown).ConvertAll(day => $"{day.Station} {day.Date.Iso()}: {day.Problem}")
        );
        SaySection(
            call,
            "Set aside (`roostcount bring-back --station ID` returns them)",
            services.GetRequiredService<RulingLists>().SetAsides().ConvertAll(Describe)
        );
        return ExitCode.Success;
    }

    private static string Describe(SetAsideSurvey one)
    {
        var (survey, signature) = one;
        return $"{survey.Station} {survey.Season}, by {signature.By} on {signature.At:yyyy-MM-dd}. {signature.Reason}".TrimEnd();
    }

    private static void SaySection(Invocation call, string title, List<string> lines)
    {
        if (lines.Count > 0)
        {
            call.Say("", title);
            call.Say(lines.Select(line => "  " + line));
        }
    }
}
