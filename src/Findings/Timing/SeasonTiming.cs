using Roostcount.Findings.Seasons;
using Roostcount.Measurement.Findings;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Timing;

/// <summary>The date by which a share of the season's bird-days had passed.</summary>
/// <param name="FilledEstimate">The same, with unknown days filled in from their neighbours.</param>
internal sealed record PassageDate(double Share, DateOnly? Estimate, DateOnly? Lower, DateOnly? Upper, DateOnly? FilledEstimate);

/// <summary>Birds per morning over the week around a date. Null where under four of its days are known.</summary>
/// <param name="ScreenedBirds">That one day's, if it is screened.</param>
/// <param name="State">That one day's: screened, counted, unknown, to-come, or skipped by a study that counts only some mornings.</param>
internal sealed record CurvePoint(
    DateOnly Date,
    double? Estimate,
    double? Lower,
    double? Upper,
    double? ScreenedBirds,
    string State
)
{
    public const string Screened = "screened";
    public const string Counted = "counted";
    public const string Unknown = "unknown";
    public const string ToCome = "to-come";
    public const string Skipped = "skipped";
}

/// <summary>The seven days in a row with the most birds per morning.</summary>
internal sealed record PeakWeek(DateOnly FirstDate, DateOnly LastDate, double Estimate, double? Lower, double? Upper)
{
    /// <summary>The first day of the earliest week that may really be the highest.</summary>
    public required DateOnly EarliestDate { get; init; }

    /// <summary>The last day of the latest such week.</summary>
    public required DateOnly LatestDate { get; init; }

    /// <summary>The one day that over half of an uncertain peak comes from, if there is one.</summary>
    public DateOnly? RestsOn { get; init; }

    /// <summary>What to bear in mind, if anything.</summary>
    internal string? Warning => RestsOn is { } date ? $"Over half of the peak rests on one morning, {date.Iso()}." : null;

    /// <param name="first">The date of the curve's first unit.</param>
    public static PeakWeek? Of(WeeklyCurve curve, Spread spread, DateOnly first) =>
        curve.Peak() is var (week, earliest, latest)
            ? new(first.AddDays(week.First), first.AddDays(week.Last), week.Mean, week.Interval?.Lower, week.Interval?.Upper)
            {
                EarliestDate = first.AddDays(earliest),
                LatestDate = first.AddDays(latest),
                RestsOn = spread.UnitBehind(unit => unit >= week.First && unit <= week.Last) is { } behind ? first.AddDays(behind) : null,
            }
            : null;
}

/// <summary>When a season's birds were there.</summary>
internal sealed record SeasonTiming(
    SurveyTotal Total,
    IReadOnlyList<PassageDate> Dates,
    PeakWeek? Peak,
    IReadOnlyList<CurvePoint> Curve,
    string? Note
) : ITiming
{
    private static readonly double[] Shares = [0.1, 0.5, 0.9];

    internal PassageDate Middle => Dates[1];

    TimedSeason ITiming.Season =>
        new(Total.Station, Total.Season, Total.Confidence, Total.Estimate is not null, Total.Provisional, Total.DaysLacking);

    public static SeasonTiming Of(SeasonFacts season)
    {
        var total = season.Total;
        var state = season.State;
        var isCounted = season.IsCounted;
        var course = total.Estimate is null ? null : new SeasonCourse(season.Measured, isCounted, total.Confidence);
        var weekly = total.Estimate is null ? null : new WeeklyCurve(season.Spread.Estimate, isCounted, total.Confidence);
        var curve = weekly?.Weeks ?? new Stretch?[isCounted.Length];
        var hasBirds = total.Estimate > 0;
        var filled =
            hasBirds && total.Filled is not null
                ? Filling.Filled([.. course!.Daily.Zip(isCounted, (birds, isKnown) => isKnown ? birds : (double?)null)])
                : null;
        var peak = hasBirds ? PeakWeek.Of(weekly!, season.Spread, state.Survey.FirstDate) : null;
        var unseen = isCounted.Count(isKnown => !isKnown);
        var note = Notes.Join(
            season.WhyNoFigure,
            total.Estimate == 0 ? "It has no birds, and so no dates." : null,
            hasBirds && unseen > 0 ? $"The dates leave out {Vocabulary.Count(unseen, "day")} whose birds are not known." : null,
            hasBirds && peak is null ? "No week has four known days, so there is no peak." : null,
            peak is not null && Array.Exists(curve, week => week is null) ? "Some weeks have under four known days, and the peak may lie there." : null,
            peak?.Warning
        );
        return new(total, [.. Shares.Select(Passage)], peak, [.. curve.Select(Point)], note);

        PassageDate Passage(double share) =>
            hasBirds && course!.PassageOf(share) is var (unit, earliest, latest)
                ? new(
                    share,
                    Date(unit),
                    Date(earliest),
                    Date(latest),
                    filled is null ? null : Date(SeasonCourse.UnitReaching(share, filled))
                )
                : new(share, null, null, null, null);

        DateOnly? Date(int? unit) => unit is { } known ? state.DateOf(known) : null;

        CurvePoint Point(Stretch? week, int unit)
        {
            var date = state.DateOf(unit);
            var day = state.Days[unit];
            var kind = day switch
            {
                { Status: DayStatus.Done, Gap: not Gap.NotJudged } => day.ScreenedBirds is null
                    ? CurvePoint.Counted
                    : CurvePoint.Screened,
                _ when state.Part?.Units.Mornings[unit] == 0 => CurvePoint.Skipped,
                _ => total.Gaps.On(date) is null ? CurvePoint.ToCome : CurvePoint.Unknown,
            };
            return new(
                date,
                week?.Mean,
                week?.Interval?.Lower,
                week?.Interval?.Upper,
                kind == CurvePoint.Screened ? day!.ScreenedBirds : null,
                kind
            );
        }
    }
}
