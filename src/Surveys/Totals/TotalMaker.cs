using Roostcount.Measurement.Estimation;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Samples;

namespace Roostcount.Surveys.Totals;

/// <summary>Makes a survey's total from its summary, by the settings and the date of the moment.</summary>
/// <param name="today">At the station.</param>
internal sealed class TotalMaker(SurveySummary summary, Survey survey, MeasurementSettings settings, DateOnly today)
{
    // What `status` measures against where no target is set: a half-width of 20% of the estimate.
    private const double UsualPrecision = 0.2;

    // These two only order the queue. A survey with an interval gains at most the first, so one without, which gains at least the
    // second, always comes before it.
    private const double WidestPrecision = 10;
    private const double GainWithoutInterval = 100;

    private readonly Estimate _estimate = summary.Estimate;
    private readonly SamplePlan? _plan = summary.Plan;
    private readonly SurveyGaps _gaps = summary.Gaps.Before(today);
    private readonly double _target = settings.TargetPrecision ?? UsualPrecision;
    private readonly bool _isOver = today > survey.LastDate;

    /// <summary>Null unless a study has the survey.</summary>
    public StudyShare? Study { get; init; }

    /// <summary>Without a usable draw, the confirmed birds are only a floor.</summary>
    private bool HasEstimate =>
        Study is { IsPart: true }
            ? Study.HasEstimate
            : summary.Screened > 0 && summary.Done > summary.NotJudged && (_estimate.IsExact || _estimate.Draws > 0);

    /// <param name="unapplied">Reasons for being provisional that come from the config, and not from the survey.</param>
    public SurveyTotal Total(IEnumerable<string> unapplied)
    {
        var interval = HasEstimate ? _estimate.IntervalAt(settings.Confidence) : null;
        var precision = interval is null ? null : _estimate.PrecisionAt(settings.Confidence);
        var fromStudy = Study?.Waiting ?? [];
        var coversEveryDay = HasEstimate && summary.Outside == 0;
        return new SurveyTotal
        {
            SurveyId = survey.Id,
            Station = survey.Station,
            Season = survey.Season,
            FirstDate = survey.FirstDate,
            LastDate = survey.LastDate,
            TrueBirds = survey.TrueBirds,

            Parts = _estimate,
            Estimate = HasEstimate ? _estimate.Total : null,
            Lower = interval?.Lower,
            Upper = interval?.Upper,
            Confidence = settings.Confidence,
            ConfirmedBirds = _estimate.Confirmed,
            DetectorBirds = summary.DetectorBirds,
            OutsideBirds = summary.OutsideBirds,
            Missed = coversEveryDay ? summary.Searched?.Missed(settings.Confidence) : null,
            Filled = coversEveryDay && _isOver ? Filled() : null,
            Reasons = [.. unapplied, .. ProvisionalReasons.Of(summary, survey, _gaps, _isOver, settings, Study)],

            DaysProcessed = summary.Done,
            DaysScreened = summary.Screened,
            DaysWithoutData = summary.NoData,
            DaysFailed = summary.Failed,
            DaysNotJudged = summary.NotJudged,
            DaysUnsearched = summary.Unsearched,
            DaysOutside = summary.Outside,
            DaysPartial = summary.Partial,
            DaysExtra = _estimate.IsExact ? 0 : summary.Sample.ExtraDays,
            Sample = summary.Sample,
            Models = summary.Models,

            Gaps = _gaps,
            GapsVersion = _gaps.Version(),
            DaysLacking = _gaps.Lacking(),
            DaysStale = _gaps.Stale(),
            DaysAccepted = _gaps.Accepted(),
            Acceptances = _gaps.Acceptances,

            Budget = settings.Budget,
            UsableDraws = _estimate.Draws,
            Waiting = [.. fromStudy, .. summary.Waiting.ExceptBy(fromStudy.Select(draw => draw.Date), draw => draw.Date), .. summary.ToScreenAgain],
            Study = Study?.Name,
            IsPartOfStudy = Study is { IsPart: true },
            SampleDays = _isOver ? _plan?.Days : null,
            TargetPrecision = _target,
            MoreDaysForTarget = Study is null ? MoreDaysForTarget(interval, precision) : null,
            ForecastPrecision = interval is null || summary.Outside > 0 ? ForecastPrecision() : null,
            GainFromLabel = GainFromLabel(precision),
        };
    }

    private FilledTotal? Filled()
    {
        var filling = _gaps.Lacking() == 0 ? new(0, 0, _estimate) : summary.Filling;
        return FilledTotal.Of(_estimate, filling, settings.Confidence);
    }

    private int? MoreDaysForTarget(Interval? interval, double? precision)
    {
        if (_plan is not null)
        {
            return _isOver ? _plan.MoreDaysFor(_target, precision, settings.Confidence) : null;
        }

        return interval is null ? null : _estimate.LabelsToReach(_target, settings.Confidence);
    }

    private double? ForecastPrecision() =>
        _isOver && summary.DetectorBirds > 0 && _plan?.Screened < _plan?.Size
            ? _plan.Forecast?.PrecisionFrom(_plan.Size, settings.Confidence)
            : null;

    /// <summary>Of the surveys that have no interval, the one that is nearest to having one gains most.</summary>
    private double GainFromLabel(double? precision) =>
        precision is { } share
            ? Math.Min(share, WidestPrecision) * (1 - _estimate.Shrinkage(1))
            : GainWithoutInterval + (_plan?.Screened ?? _estimate.Draws);
}
