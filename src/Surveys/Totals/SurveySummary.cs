using System.Text.Json;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Planning;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Samples;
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
    int Uncounted,
    int HoldingUpSearch,
    SampleFacts Sample
)
{
    // Raise this when the summary or the way to compute it changes, and stored ones are computed again.
    private const string Version = "6:";

    /// <summary>The study that holds the survey, so that it draws no days of its own.</summary>
    public int? StudyId { get; init; }

    /// <summary>It has no total of its own, and is shown as its part of that study.</summary>
    public bool IsPartOfStudy { get; init; }

    public static SurveySummary? Stored(Survey survey) =>
        survey.Summary?.StartsWith(Version, StringComparison.Ordinal) == true
            ? JsonSerializer.Deserialize<SurveySummary>(survey.Summary.AsSpan(Version.Length))
            : null;

    /// <summary>The stored one, or else one that is made now.</summary>
    public static SurveySummary Of(RoostContext db, Survey survey) => Stored(survey) ?? Of(db, SurveyState.Load(db, survey));

    public string ToJson() => Version + JsonSerializer.Serialize(this);

    /// <summary>False where a study holds it, the queue is full, every day is taken, or the budget is plainly spent.</summary>
    public bool MayDraw(MeasurementSettings settings)
    {
        var hasDaysToDraw = Estimate.Unlabelled > Waiting.Count;
        var hasRoom = Plan is null ? Waiting.Count < settings.QueueLength : Waiting.Count == 0;
        var isSpent =
            settings.TargetPrecision is null
            && Waiting.Count == 0
            && Plan is null or { IsDrawn: true, AwaitsFreshDraws: false }
            && Estimate.Draws >= settings.Budget
            && DrawsSinceLastJoin >= Estimate.LeastDrawsForInterval;
        return StudyId is null && hasDaysToDraw && hasRoom && !isSpent;
    }

    public static SurveySummary Of(RoostContext db, SurveyState state)
    {
        var own = state.Own();
        var measured = state.WithStudiesLabels(own);
        var estimate = measured.Estimate();
        var outside = Enumerable.Range(0, state.Days.Length).Where(measured.IsOutside).ToList();
        var days = state.Days.OfType<DayFacts>().ToList();
        var canFill = state.Part is null && outside.Count == 0 && state.Gaps.Lacking() > 0 && (estimate.IsExact || estimate.Draws > 0);
        return new(
            estimate,
            Done: days.Count(day => day.Status == DayStatus.Done),
            Screened: days.Count(day => day.ScreenedBirds is not null),
            NoData: days.Count(day => day.Status == DayStatus.NoData),
            Failed: days.Count(day => day.Status == DayStatus.Failed),
            NotJudged: days.Count(day => day.Gap == Gap.NotJudged),
            Unsearched: days.Count(day => day is { IsUnsearched: true, ScreenedBirds: not null }),
            Partial: days.Count(day => day.IsPartial),
            Outside: outside.Count,
            OutsideBirds: state.Part is null ? PredictedBirds(state, own, outside) : 0,
            DetectorBirds: days.Sum(day => day.DetectorBirds),
            DrawsSinceLastJoin: estimate.IsExact ? null : state.Draws.Count - own.LastJoin().DrawsBefore,
            Waiting: WaitingDraws(state),
            ToScreenAgain: StaleReviews(state),
            Gaps: state.Gaps,
            Models: CountingModels.Of(db, state.Survey, days),
            Plan: state.Holder is null && own is PlannedSurvey planned ? SamplePlan.Of(planned, state) : null,
            Filling: canFill ? FillingOf(state, measured) : null,
            Searched: SearchedDays.Of(state.Days, measured, unit => state.IsCounted(unit, measured)),
            Uncounted: state.UncountedDays,
            HoldingUpSearch: days.Count(day => day.HoldsUpSearch),
            Sample: SampleFacts.Of(state, own)
        )
        {
            StudyId = state.Holder?.Row.StudyId,
            IsPartOfStudy = state.Part is not null,
        };
    }

    private static List<WaitingDraw> WaitingDraws(SurveyState state) =>
        [
            .. from draw in state.Waiting
            let isPutOff = draw.Day.Outcome == ReviewOutcome.Later
            select new WaitingDraw(state.Survey.Station, state.Survey.Season, draw.Day.Date, draw.Number, isPutOff),
        ];

    private static List<WaitingDraw> StaleReviews(SurveyState state) =>
        [
            .. from run in state.Gaps.Runs
            where run is { Gap: Gap.OldReview, Acceptance: null }
            from date in run.Dates()
            let isPutOff = state.Days[state.UnitOf(date)]!.IsPutOff
            select new WaitingDraw(state.Survey.Station, state.Survey.Season, date, state.DrawOf(date) ?? 0, isPutOff)
            {
                Stale = true,
            },
        ];

    private static Filling? FillingOf(SurveyState state, ISample measured)
    {
        var known = new (double?, double)?[state.Days.Length];
        foreach (var (unit, day) in state.Days.Index())
        {
            known[unit] = state.IsCounted(unit, measured) ? (day!.ScreenedBirds, day.DetectorBirds) : null;
        }

        return Filling.Of(measured, known, JudgedDrawsOf(state, measured));
    }

    /// <summary>Sure days are no random sample. Nor are the days that an import has marked, since it marks undrawn days too.</summary>
    internal static JudgedDraws JudgedDrawsOf(SurveyState state, ISample measured)
    {
        var random = state
            .Drawn.Where(draw => draw.Number <= measured.UsableDraws && state.Stored[draw.Number - 1].Portion != 0)
            .Select(draw => draw.Day)
            .Where(day => day is { Status: DayStatus.Done } and not { Gap: Gap.NotJudged, HasImportedCount: true })
            .ToLookup(day => day.Gap == Gap.NotJudged);
        return new(
            Judged: random[false].ToDictionary(day => state.UnitOf(day.Date), day => day.ScreenedBirds!.Value),
            Unjudged: [.. random[true].Select(day => state.UnitOf(day.Date))]
        );
    }

    /// <summary>The day model expects a cruder count than scored tracks give, so a planned survey takes those as they are.</summary>
    private static double PredictedBirds(SurveyState state, ISurvey measured, List<int> units)
    {
        var scored = units.FindAll(unit => measured is PlannedSurvey && state.Days[unit]!.Origin != DayOrigin.ImportedCount);
        return scored.Sum(unit => state.Days[unit]!.DetectorBirds)
            + (scored.Count == units.Count ? 0 : measured.Predict(units.Except(scored)));
    }
}
