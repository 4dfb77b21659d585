using Roostcount.Findings.Seasons;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.StudyParts;
using Roostcount.Surveys.Totals;

namespace Roostcount.Findings.Sensitivity;

/// <summary>One season under one variant.</summary>
/// <param name="Estimate">Of its known days; null where <paramref name="Note"/> says why.</param>
/// <param name="Filled">The same with its unknown days filled in, where that can be done.</param>
internal sealed record VariedSeason(SurveyTotal Total, Variant Variant, Estimate? Estimate, FilledTotal? Filled, string? Note)
{
    /// <summary>Each day's share of a study's estimate, if the season is a part of one.</summary>
    public DayShare[]? Shares { get; init; }

    /// <summary>The mornings that this variant takes as unknown.</summary>
    public int HiddenDays { get; init; }

    /// <summary>Null unless it has a filled total with an interval.</summary>
    public TrendSeason? ForTrend =>
        Filled is { Screening: var (lower, upper) } ? new(Total.Season, Total.FirstDate.Year, Filled.Estimate, lower, upper, 0, 0, 0, Total.DaysLacking, Total.Provisional) : null;

    public static VariedSeason Of(CheckedSeason season, List<ScreenedRoosts> screened, Variant variant)
    {
        var (total, state, measured) = season.Facts;
        if (total.Estimate is null)
        {
            return new(total, variant, null, null, season.Facts.WhyNoFigure);
        }

        var (hidden, rainNote) = variant == Variant.HiddenFilled ? HiddenOf(season) : ([], null);
        var lacking = screened.FindAll(day => day.BirdsUnder(variant) is null);
        if (hidden is null || lacking.Count > 0)
        {
            return new(total, variant, null, null, rainNote ?? WhatLacks(lacking, variant));
        }

        var labels = new double[state.Days.Length];
        screened.ForEach(day => labels[state.UnitOf(day.Day.Date)] = day.BirdsUnder(variant)!.Value);
        bool[] isKept = [.. labels.Select((_, unit) => !hidden.Contains(StandInOf(season, unit)))];
        var sample = new VariedSample(measured, labels, isKept);

        // A study's part is shown as its share of the year, which is not quite its own figure.
        var own = sample.Estimate();
        var estimate = own with { Unbiased = own.Unbiased + total.Parts.Unbiased - measured.Estimate().Unbiased };
        var filling = total.DaysLacking == 0 && hidden.Count == 0 ? new(0, 0, estimate) : FillingOf(season, sample, labels, isKept);
        var isIdle = variant.ChangesRoosts && screened.TrueForAll(day => day.IsSameUnder(variant));
        var note = isIdle ? "It changes no screened day, so it puts nothing to the test." : rainNote;
        return new(total, variant, estimate, total.Filled is null ? null : FilledTotal.Of(estimate, filling, total.Confidence), note)
        {
            HiddenDays = hidden.Count,
            Shares = state.Part is { } part ? SeasonPart.Marked(part.Sample.DaysOf(sample.Factors), unit => part.IsCounted(unit) && isKept[unit]) : null,
        };
    }

    private static int StandInOf(CheckedSeason season, int unit) => season.Facts.State.Part?.StandIns[unit] ?? unit;

    private static Filling? FillingOf(CheckedSeason season, VariedSample sample, double[] labels, bool[] isKept)
    {
        var (total, state, measured) = season.Facts;
        var draws = state.Part is null ? SurveySummary.JudgedDrawsOf(state, measured) : JudgedDraws.None;
        var varied = new JudgedDraws(draws.Judged.Keys.Where(unit => isKept[unit]).ToDictionary(unit => unit, unit => labels[unit]), [.. draws.Unjudged.Where(unit => isKept[unit])]);
        return total.Filled is null ? null : Filling.Of(sample, [.. labels.Select((_, unit) => Known(unit))], varied);

        (double?, double)? Known(int unit) =>
            season.Facts.IsCounted[unit] && isKept[unit]
                ? (state.Days[unit]?.ScreenedBirds is null ? null : labels[unit], state.Days[StandInOf(season, unit)]!.DetectorBirds)
                : null;
    }

    /// <summary>The units that rain mostly hid; null if it was measured on under half of the days.</summary>
    private static (HashSet<int>? Units, string? Note) HiddenOf(CheckedSeason season)
    {
        var counted = season.Days.Select(day => day.Day).Where(day => day.Status == DayStatus.Done).ToList();
        var unmeasured = counted.FindAll(day => HiddenByRain.Of(day) is null);
        if (2 * unmeasured.Count <= counted.Count)
        {
            var note = unmeasured.Count > 0 ? $"Rain was not measured on {Vocabulary.Count(unmeasured.Count, "day")}, taken as not hidden." : null;
            return ([.. counted.Where(day => day.IsMostlyHidden).Select(day => season.Facts.State.UnitOf(day.Date))], note);
        }

        return (
            null,
            unmeasured.Exists(day => day.Origin != DayOrigin.Radar)
                ? "Imported days have no measure of rain. If their screeners noted it, import them with --cannot-judge, and read the filled total."
                : "Rain was not measured on most of its days. For days counted before version 1.2, `roostcount run --redo` measures it."
        );
    }

    private static string WhatLacks(List<ScreenedRoosts> days, Variant variant) =>
        Notes.Join(days.CountBy(day => CauseOf(day, variant)).Select(cause => $"On {Vocabulary.Count(cause.Value, "screened day")}, {cause.Key}"))!;

    private static string CauseOf(ScreenedRoosts day, Variant variant) =>
        day switch
        {
            { Roosts: null } => "the count was imported without its roosts' birds. Count such days with `roostcount run --redo`, and screen them again.",
            { IsCountedLikeToday: false } => "the review rests on other settings. Screen such days again.",
            { Day.Origin: not DayOrigin.Radar } =>
                "the birds were imported. If `count-labels` counted them, run `roostcount count-variants`. Otherwise count such days with `roostcount run --redo`, and screen them again.",
            { Countable: [] } when variant.NeedsEveryTilt => "a roost's scans have lost a tilt that the other rule needs.",
            _ => "the roosts were counted without this variant. `roostcount count-variants` fetches their scans and counts it.",
        };
}
