using Roostcount.Findings.Studies;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;
using Roostcount.Measurement.Estimation;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;

namespace Roostcount.Findings.Screeners;

/// <summary>Gives totals and trends the interval that also holds the screeners' error. That is judged from all the lab's second reviews.</summary>
internal sealed class WiderIntervals
{
    private readonly ScreenerError? _error;
    private readonly string? _note;

    // By survey. All imported screening counts as one screener's.
    private readonly ILookup<int, (string, double)>? _days;

    public WiderIntervals(RoostContext db, RulesInForce rules, double confidence)
    {
        var pairs = PairedDay.Load(db, new(), rules).Select(day => day.Pair).OfType<ReviewPair>().ToList();
        if (pairs.Count < Agreement.LeastPairs)
        {
            _note = ScreenerAgreement.WhyTooFew(pairs.Count);
            return;
        }

        var agreement = new Agreement(pairs, confidence);
        _error = ScreenerError.Of(agreement, confidence);
        _note = _error is null ? "No day with a second review has birds."
            : agreement.Leans.Variance is null ? "It holds no screener's lean, since that takes two screeners with days in common."
            : null;
        _days = db.DaysInTotals()
            .Where(day => day.ScreenedBirds > 0)
            .Select(day => new { day.SurveyId, day.ScreenedBirds, By = db.Reviews.Where(review => review.Id == day.ReviewId && !review.IsImported).Select(review => review.Reviewer).FirstOrDefault() })
            .ToLookup(day => day.SurveyId, day => (day.By ?? "", day.ScreenedBirds!.Value));
    }

    public SurveyTotal Of(SurveyTotal total) => total with { Wider = Around(total.Estimate, total.Lower, total.Upper, [total]) };

    /// <param name="parts">The study's seasons.</param>
    public StudyYearTotal Of(StudyYearTotal year, List<SurveyTotal> parts) =>
        year with { Wider = Around(year.Estimate, year.Lower, year.Upper, parts.Where(part => part.FirstDate.Year == year.Year)) };

    /// <param name="totals">They must hold its seasons.</param>
    public Trend Of(Trend trend, List<SurveyTotal> totals)
    {
        if (_error is null || trend.PercentPerYear is not { } rate)
        {
            return trend with { Wider = new(null, null, _note) };
        }

        var own = totals.FindAll(total => trend.Stations.Contains(total.Station));
        var years = trend.Seasons.Select(season => (season.Year, own.FindAll(total => IsOf(season, total)).ConvertAll(ScreenedByOf)));
        var logged = _error.WidenedSlope(Rate.LogOf(rate.Estimate), new(Rate.LogOf(rate.Lower), Rate.LogOf(rate.Upper)), [.. years]);
        return trend with { Wider = new(Rate.PercentOf(logged.Lower), Rate.PercentOf(logged.Upper), _note) };

        bool IsOf(TrendSeason season, SurveyTotal total) => trend.Study is null ? total.Season == season.Season : total.FirstDate.Year == season.Year;
    }

    private WiderInterval Around(double? estimate, double? lower, double? upper, IEnumerable<SurveyTotal> seasons)
    {
        Interval? wider = lower is null ? null : _error?.Widened(estimate!.Value, new(lower.Value, upper!.Value), seasons.Select(ScreenedByOf));
        return new(wider?.Lower, wider?.Upper, _note);
    }

    private ScreenedBy ScreenedByOf(SurveyTotal total) => new(total.Estimate ?? 0, [.. _days![total.SurveyId]]);
}
