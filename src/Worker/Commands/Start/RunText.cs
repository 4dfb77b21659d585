using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Monitoring;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Commands.Start;

/// <summary>What <c>run</c> says when its days are done.</summary>
internal static class RunText
{
    public static void SayDays(Invocation call, BatchOutcome outcome, long fetchedBytes)
    {
        var counts = outcome.Results.CountBy(result => result).OrderBy(count => count.Key);
        call.Say($"Days: {string.Join(", ", counts.Select(count => $"{count.Value} {Word(count.Key)}"))}.");
        if (fetchedBytes > 0)
        {
            call.Say($"Fetched {Downloads.Size(fetchedBytes)} of scans.");
        }

        if (outcome.Count(DayResult.KeptEarlier) > 0)
        {
            call.Say(
                "This source has fewer usable scans of those days than were counted before. "
                    + "To use its counts all the same, give --replace."
            );
        }
    }

    public static void SayTotals(Invocation call, List<SurveyTotal> before, List<SurveyTotal> after, Wording wording)
    {
        call.Out.WriteLine();
        TotalsText.Print(call.Out, after, wording);
        if (before.Count > 0)
        {
            call.Out.WriteLine();
            call.SayMoves(TotalsMoved.Between(before, after));
        }
    }

    public static void SayStudy(Invocation call, IServiceProvider services, string study)
    {
        StudyLines.Warn(call, services.GetRequiredService<FindingsDesk>().Warnings(study));
        call.Say(["", .. StudyLines.Of(services.GetRequiredService<StudyQueries>().Named(study))]);
    }

    /// <summary>Why the run has failed, a sentence or two each. It is empty if the run has not.</summary>
    public static List<string> Problems(BatchOutcome outcome) =>
        outcome.Count(DayResult.Failed) > 0 ? [.. outcome.Problems, FailedDays(outcome)] : outcome.Problems;

    private static string FailedDays(BatchOutcome outcome)
    {
        var what = outcome.WorkersReasons is [var first, ..] ? $"failed on the workers. {first}" : "could not be downloaded.";
        var others = outcome.WorkersReasons.Count > 1 ? " `roostcount export days` has the other reasons." : "";
        return $"{outcome.Count(DayResult.Failed)} of the days {what}{others} "
            + "They are not counted as zero: run the same command to try them again.";
    }

    private static string Word(DayResult result) =>
        result switch
        {
            DayResult.Counted => "counted",
            DayResult.AlreadyDone => "already done",
            DayResult.KeptEarlier => "kept as counted before",
            DayResult.NoData => "without data",
            DayResult.Failed => "failed",
            _ => "not over yet",
        };
}
