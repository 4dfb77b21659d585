using Roostcount.Measurement.Estimation;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Gaps;

namespace Roostcount.Surveys.Totals;

/// <summary>Why a total is not final, a sentence each. It is final when there is none.</summary>
internal static class ProvisionalReasons
{
    // Whether there is an interval at all does not depend on its level.
    private const double AnyConfidence = 0.5;

    public static IEnumerable<string> Of(
        SurveySummary summary,
        Survey survey,
        SurveyGaps gaps,
        bool isOver,
        MeasurementSettings settings,
        StudyShare? study
    )
    {
        const int Least = Estimate.LeastDrawsForInterval;
        var estimate = summary.Estimate;
        var plan = summary.Plan;
        var waiting = summary.Waiting;
        if (!isOver)
        {
            yield return $"The season runs until {survey.LastDate.Iso()}.";
        }

        foreach (var reason in GapReasons.Of(survey, gaps, study is { IsPart: true } ? study.Name : null))
        {
            yield return reason;
        }

        if (summary.Done == summary.NotJudged)
        {
            yield return summary.Done == 0 ? "No day has usable scans." : "No day could be judged.";
            yield break;
        }

        foreach (var draw in waiting.Where(draw => draw is { Postponed: true, Stale: false } && study is null))
        {
            yield return $"{draw.Date.Iso()} was put off: later draws do not count, and no more are made, until it is screened.";
        }

        if (waiting.Count > 0)
        {
            yield return $"{Vocabulary.Count(waiting.Count, "day")} {(waiting.Count == 1 ? "waits" : "wait")} to be screened.";
        }

        if (summary.HoldingUpSearch > 0)
        {
            yield return $"What the search adds cannot be told while the imported roosts of {Vocabulary.Count(summary.HoldingUpSearch, "day")} "
                + $"have no birds. Run `roostcount count-labels --station {survey.Station}`, or screen those days.";
        }
        else if (waiting.Count > 0 && summary.Uncounted > 0)
        {
            yield return $"Imported labels give no count on {Vocabulary.Count(summary.Uncounted, "day")}. "
                + $"Those that were fully viewed need no screening: run `roostcount count-labels --station {survey.Station}`.";
        }

        if (summary.Outside > 0 && estimate.Draws > 0)
        {
            yield return $"Not yet in the estimate: {Vocabulary.Count(summary.Outside, "day")}, with about {summary.OutsideBirds:N0} birds.";
        }

        if (study is { IsPart: true })
        {
            if (study.WhyProvisional is { } why)
            {
                yield return why;
            }
        }
        else if (!estimate.IsExact && isOver && plan is { AwaitsFreshDraws: true })
        {
            yield return "Several days were screened by choice, so a few fresh draws must check the days that are left."
                + (waiting.Count == 0 ? " `roostcount serve` draws them." : "");
        }
        else if (!estimate.IsExact && plan is not null && plan.Screened < plan.Size)
        {
            yield return plan.WhatIsAwaited(estimate.Draws > 0);
        }
        else if (!estimate.IsExact && estimate.Draws < Least)
        {
            yield return $"No interval yet: it needs the first {Least} draws screened, and has {estimate.Draws}.";
        }
        else if (estimate.IntervalAt(AnyConfidence) is null)
        {
            yield return "No interval yet: no drawn day has held a bird, so the draws show no variance.";
        }
        else if (summary.DrawsSinceLastJoin < Least)
        {
            yield return $"Fewer than {Least} draws were made after the last day joined.";
        }
        else if (summary.Screened == 0)
        {
            yield return "Every draw fell on a day that has left the season. Raise measurement.budget to draw more.";
        }
        else if (plan is not null && isOver && IsShortOf(estimate, settings))
        {
            yield return "The measurement settings ask for more days than were drawn. `roostcount serve` draws them.";
        }
    }

    private static bool IsShortOf(Estimate estimate, MeasurementSettings settings) =>
        !estimate.IsExact
        && (
            settings.TargetPrecision is { } target
                ? estimate.PrecisionAt(settings.Confidence) > target
                : estimate.Draws < settings.Budget
        );
}
