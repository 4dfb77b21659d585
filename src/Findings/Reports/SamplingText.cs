using Roostcount.Measurement.Sampling;
using Roostcount.Review;
using Roostcount.Review.Surveys;

namespace Roostcount.Findings.Reports;

/// <summary>The paragraph of the methods that says how each season's days were picked and added up.</summary>
internal sealed class SamplingText(List<SurveyTotal> totals, MeasurementSettings settings)
{
    private readonly List<SurveyTotal> _sampled = totals.FindAll(total => total is { Estimate: not null, Parts.IsExact: false });

    private string Level => $"{settings.Confidence * 100:0.#}%";

    public string Paragraph() => Prose.Paragraph([.. Screening(), .. Draws(), .. Estimators(), .. Bias(), .. Gaps()]);

    private static bool IsPlanned(SurveyTotal total) => total.Sample.Methods.Contains(SamplingMethod.Planned);

    /// <summary>One draw with a model is enough to give a survey that model's kind of interval.</summary>
    private static bool HasNoModel(SurveyTotal total) => total.Sample.Methods is [SamplingMethod.Active];

    private bool IsOnlyNearlyUnbiased(SurveyTotal total) =>
        settings.TargetPrecision is not null || total.IsPartOfStudy || total.Sample.IsResized || total.DaysExtra > 0;

    private string? OfSampled(Predicate<SurveyTotal> holds, string clause) => OfSampled(holds, _ => clause);

    private string? OfSampled(Predicate<SurveyTotal> holds, Func<List<SurveyTotal>, string> clause) =>
        Prose.About(_sampled.FindAll(holds), totals, clause);

    private IEnumerable<string?> Screening()
    {
        var unsearched = totals.Sum(total => total.DaysUnsearched);
        yield return $"Of {totals.Sum(total => total.DaysProcessed):N0} days with data, {totals.Sum(total => total.DaysScreened):N0} "
            + $"were screened ({Prose.Range(totals.Select(total => total.DaysScreened))} a season).";
        yield return unsearched == 0
            ? "Screeners could add roosts that the detector had missed."
            : $"Of those, {unsearched:N0} were not searched here for roosts that the detector had missed.";
        yield return Prose.About(totals.FindAll(total => total.Estimate is null), totals, _ => "there is no estimate yet.");
        yield return Prose.About(
            totals.FindAll(total => total is { Estimate: not null, Parts.IsExact: true }),
            totals,
            _ => "seasonal totals (bird-days) are plain sums of the screened days."
        );
    }

    private IEnumerable<string?> Draws()
    {
        yield return OfSampled(
            IsPlanned,
            "days were drawn in rounds by ordered pivotal sampling (Deville and Tillé 1998), with recorded probabilities "
                + "that followed the uncertainty of their automatic counts and were positive for every day."
        );
        yield return OfSampled(
            total => total.Sample.Study is not null,
            "the draws were those of a study, which shared one budget among its seasons, and each year's total was shared among its stations."
        );
        yield return OfSampled(total => total.Sample.SureDays > 0, "the least certain days were always screened.");
        yield return OfSampled(
            total => !IsPlanned(total),
            "days were drawn one at a time, with recorded probabilities that were positive for every day."
        );
        yield return OfSampled(total => total.Sample.HasLateDays, "drawing began before all days had been counted.");
        yield return settings.TargetPrecision is { } target
            ? OfSampled(
                total => !total.IsPartOfStudy,
                $"the number of draws was not fixed: after {DrawPlan.LeastDrawsForTarget}, they were to stop once the half-width of "
                    + $"the {Level} interval was at most {target * 100:0.#}% of the total."
            )
            : OfSampled(total => total.Sample.IsResized, "the number of draws was changed after an estimate could be seen.");
        yield return OfSampled(
            total => total.DaysExtra > 0,
            some =>
                $"{some.Sum(total => total.DaysExtra):N0} of the screened days, chosen and not drawn, counted in place of "
                + "the predictions, and the drawn days' corrections were lessened to match."
        );
        yield return OfSampled(
            total => total.Sample.FreshDraws > 0,
            some => $"{some.Sum(total => total.Sample.FreshDraws)} of the draws were added to check the days that were then left."
        );
    }

    private IEnumerable<string?> Estimators()
    {
        yield return OfSampled(
            total => !HasNoModel(total),
            "seasonal totals (bird-days) were estimated with a model-assisted difference estimator, extending active measurement "
                + $"(Hamilton et al. 2025), with {Level} gamma intervals after Fay and Feuer (1997)."
        );
        yield return OfSampled(
            HasNoModel,
            "seasonal totals (bird-days) were estimated by active measurement (Hamilton et al. 2025), which weights each drawn day "
                + $"by the inverse of its probability, with {Level} normal intervals."
        );
        yield return _sampled.Count == 0
            ? null
            : "Intervals cover sampling error alone. An estimate below the birds confirmed by screening was raised to them.";
    }

    private IEnumerable<string?> Bias()
    {
        yield return OfSampled(
            total => IsPlanned(total) && !IsOnlyNearlyUnbiased(total),
            "the number of draws did not depend on what screening found, so the estimator is design-unbiased."
        );

        // Single draws do not record the budget that they were made for.
        yield return OfSampled(
            total => !IsPlanned(total) && !IsOnlyNearlyUnbiased(total),
            "the estimator is design-unbiased, provided that the number of draws did not depend on what screening found."
        );
        yield return OfSampled(
            total => IsOnlyNearlyUnbiased(total) && !total.IsPartOfStudy,
            "which days were screened could depend on what screening found, so the estimator is only nearly unbiased."
        );
        yield return OfSampled(total => total.IsPartOfStudy, "a season's share of its study's total is only nearly unbiased.");
    }

    private IEnumerable<string?> Gaps()
    {
        var lacking = totals.Sum(total => total.DaysLacking);
        var unjudged = totals.Sum(total => total.DaysNotJudged);
        var stale = totals.Sum(total => total.DaysStale);
        yield return lacking == 0 ? null : $"Totals leave out {Vocabulary.Count(lacking, "day")} whose birds are unknown.";
        yield return unjudged == 0 ? null : $"Of those, {unjudged:N0} had data but could not be judged by their screeners.";
        yield return totals.Exists(total => total is { DaysLacking: > 0, Filled: not null })
            ? "Filled totals give each such day a weighted mean of the days around it."
            : null;
        yield return totals.Exists(total => total.Filled?.UnjudgedShare > 0)
            ? "They also allow for unscreened days that could not have been judged, at the share found among the random draws."
            : null;
        yield return stale == 0 ? null : $"The counts of {Vocabulary.Count(stale, "day")} rest on earlier scans or settings.";
    }
}
