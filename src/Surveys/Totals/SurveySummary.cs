using System.Text.Json;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Planning;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Surveys.Totals;

/// <summary>All that a survey's total needs from its days and draws. It depends on no setting and on no clock.</summary>
internal sealed record SurveySummary(
    Estimate Estimate,
    int Done,
    int Screened,
    int NoData,
    int Failed,
    int NotJudged,
    int Unsearched,
    int Partial,
    int Outside,
    double OutsideBirds,
    double DetectorBirds,
    int? DrawsSinceLastJoin,
    IReadOnlyList<WaitingDraw> Waiting,
    IReadOnlyList<WaitingDraw> ToScreenAgain,
    SurveyGaps Gaps,
    IReadOnlyList<string> Models,
    SamplePlan? Plan,
    Filling? Filling,
    SearchedDays? Searched,
    int Uncounted
)
{
    // Raise this when the summary or the way to compute it changes, and stored ones are computed again.
    private const string Version = "4:";

    // What `status` measures against where no target is set.
    private const double UsualPrecision = 0.2;

    public static SurveySummary? Stored(Survey survey) =>
        survey.Summary?.StartsWith(Version, StringComparison.Ordinal) == true
            ? JsonSerializer.Deserialize<SurveySummary>(survey.Summary.AsSpan(Version.Length))
            : null;

    public string ToJson() => Version + JsonSerializer.Serialize(this);

    /// <summary>False where the queue is full, every day is taken, or the budget is plainly spent.</summary>
    public bool MayDraw(MeasurementSettings settings) =>
        Estimate.Unlabelled > Waiting.Count
        && Waiting.Count < (Plan is null ? settings.QueueLength : 1)
        && !(
            settings.TargetPrecision is null
            && Waiting.Count == 0
            && Plan?.IsDrawn != false
            && Estimate.Draws >= settings.Budget
            && DrawsSinceLastJoin >= Estimate.LeastDrawsForInterval
        );

    public static SurveySummary Of(SurveyState state)
    {
        var measured = state.Measure();
        var estimate = measured.Estimate();
        var outside = Enumerable.Range(0, state.Days.Length).Where(measured.IsOutside).ToList();
        var days = state.Days.OfType<DayFacts>().ToList();
        return new(
            estimate,
            Done: days.Count(day => day.Status == DayStatus.Done),
            Screened: days.Count(day => day.ScreenedBirds is not null),
            NoData: days.Count(day => day.Status == DayStatus.NoData),
            Failed: days.Count(day => day.Status == DayStatus.Failed),
            NotJudged: days.Count(day => day.Gap == Gap.NotJudged),
            Unsearched: days.Count(day => day is { IsUnsearched: true, ScreenedBirds: not null }),
            Partial: days.Count(day => day.IsPartial),
            outside.Count,
            PredictedBirds(state, measured, outside),
            days.Sum(day => day.DetectorBirds),
            estimate.IsExact ? null : state.Draws.Count - measured.LastJoin().DrawsBefore,
            [
                .. state.Waiting.Select(draw => new WaitingDraw(
                    state.Survey.Station,
                    state.Survey.Season,
                    draw.Day.Date,
                    draw.Number,
                    draw.Day.Outcome == ReviewOutcome.Later
                )),
            ],
            [
                .. from run in state.Gaps.Runs
                where run is { Gap: Gap.OldReview, Acceptance: null }
                from date in run.Dates()
                select new WaitingDraw(state.Survey.Station, state.Survey.Season, date, state.DrawOf(date) ?? 0, false)
                {
                    Stale = true,
                },
            ],
            state.Gaps,
            [
                .. days.Where(day => day is { Origin: DayOrigin.Radar, Status: DayStatus.Done })
                    .Select(day => day.Model)
                    .OfType<string>()
                    .Distinct(),
            ],
            measured is PlannedSurvey planned ? SamplePlan.Of(planned, state) : null,
            outside.Count == 0 && state.Gaps.Lacking() > 0 && (estimate.IsExact || estimate.Draws > 0)
                ? Filling.Of(
                    measured,
                    [
                        .. state.Days.Select(
                            (day, unit) =>
                                state.IsCounted(unit, measured)
                                    ? (day!.ScreenedBirds, day.DetectorBirds)
                                    : ((double?, double)?)null
                        ),
                    ]
                )
                : null,
            SearchedDays.Of(state, measured),
            state.UncountedDays
        );
    }

    /// <summary>The day model expects a cruder count than scored tracks give, so a planned survey takes those as they are.</summary>
    private static double PredictedBirds(SurveyState state, ISurvey measured, List<int> units)
    {
        var scored = units.FindAll(unit => measured is PlannedSurvey && state.Days[unit]!.Origin != DayOrigin.ImportedCount);
        return scored.Sum(unit => state.Days[unit]!.DetectorBirds)
            + (scored.Count == units.Count ? 0 : measured.Predict(units.Except(scored)));
    }

    /// <param name="unapplied">Reasons that come from the config, not from the survey.</param>
    public SurveyTotal Total(Survey survey, MeasurementSettings settings, DateOnly today, IEnumerable<string> unapplied)
    {
        // Without a usable draw, the confirmed birds are only a floor.
        var hasEstimate = Screened > 0 && Done > NotJudged && (Estimate.IsExact || Estimate.Draws > 0);
        var gaps = Gaps.Before(today);
        var interval = hasEstimate ? Estimate.IntervalAt(settings.Confidence) : null;
        var (target, isOver) = (settings.TargetPrecision ?? UsualPrecision, today > survey.LastDate);
        var precision = interval is null ? null : Estimate.PrecisionAt(settings.Confidence);
        return new SurveyTotal
        {
            Parts = Estimate,
            TargetPrecision = target,
            MoreDaysForTarget =
                Plan is not null ? (isOver ? Plan.MoreDaysFor(target, precision, settings.Confidence) : null)
                : interval is null ? null
                : Estimate.LabelsToReach(target, settings.Confidence),
            Budget = settings.Budget,
            SampleDays = isOver ? Plan?.Days : null,
            ForecastPrecision =
                isOver && DetectorBirds > 0 && (interval is null || Outside > 0) && Plan?.Screened < Plan?.Size
                    ? Plan.Forecast?.PrecisionFrom(Plan.Size, settings.Confidence)
                    : null,

            // A survey with no interval comes first, and of those, the one that is nearest to having one.
            GainFromLabel = precision is { } share
                ? Math.Min(share, 10) * (1 - Estimate.Shrinkage(1))
                : 100 + (Plan?.Screened ?? Estimate.Draws),
            Station = survey.Station,
            Season = survey.Season,
            FirstDate = survey.FirstDate,
            LastDate = survey.LastDate,
            Estimate = hasEstimate ? Estimate.Total : null,
            Lower = interval?.Lower,
            Upper = interval?.Upper,
            Confidence = settings.Confidence,
            DaysProcessed = Done,
            DaysScreened = Screened,
            DaysWithoutData = NoData,
            DaysFailed = Failed,
            DaysNotJudged = NotJudged,
            DaysUnsearched = Unsearched,
            DaysOutside = Outside,
            OutsideBirds = OutsideBirds,
            ConfirmedBirds = Estimate.Confirmed,
            DetectorBirds = DetectorBirds,
            UsableDraws = Estimate.Draws,
            Waiting = [.. Waiting, .. ToScreenAgain],
            Reasons = [.. unapplied, .. ProvisionalReasons.Of(this, survey, gaps, isOver, settings)],
            DaysPartial = Partial,
            DaysLacking = gaps.Lacking(),
            DaysStale = gaps.Stale(),
            DaysAccepted = gaps.Accepted(),
            Acceptances = gaps.Acceptances,
            GapsVersion = gaps.Version(),
            SurveyId = survey.Id,
            Gaps = gaps,
            Models = Models,
            TrueBirds = survey.TrueBirds,
            Missed = hasEstimate && Outside == 0 ? Searched?.Missed(settings.Confidence) : null,
            Filled =
                hasEstimate && isOver && Outside == 0
                    ? FilledTotal.Of(Estimate, gaps.Lacking() == 0 ? new(0, 0, Estimate) : Filling, settings.Confidence)
                    : null,
        };
    }
}
