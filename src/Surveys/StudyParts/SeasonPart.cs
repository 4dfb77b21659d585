using System.Text.Json;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Studies;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.StudyParts;

/// <summary>A season's part of a study's estimate. It depends on no setting and on no clock.</summary>
/// <param name="Open">Its days that the study could still draw.</param>
/// <param name="Outside">Its days that the rounds which count do not cover.</param>
/// <param name="RandomDraws">Its draws that count and were left to chance.</param>
/// <param name="UnjudgedDraws">Those of them that could not be judged.</param>
internal sealed record SeasonPart(
    Estimate Estimate,
    bool HasEstimate,
    int Open,
    int Outside,
    double OutsideBirds,
    int ExtraDays,
    int RandomDraws,
    int UnjudgedDraws,
    Filling? Filling,
    SearchedDays? Searched
)
{
    private const int NumbersOfDay = 6;

    public static SeasonPart Of(SeasonInStudy season)
    {
        var sample = season.Sample;
        var units = season.Units.Units.ToList();
        var outside = units.FindAll(sample.IsOutside);
        var hasEstimate = units.Exists(season.IsCounted) && (outside.Count == 0 || units.Exists(sample.Covers));

        // An import marks undrawn days too, so the days that it marked are no sample.
        var random = season
            .Draws.Where(one => one.Draw.Round <= season.Progress.UsableRounds && season.Progress.Rounds[one.Draw.Round - 1].IsRandom)
            .Select(one => season.Days[one.Unit]!)
            .Where(day => day is { Status: DayStatus.Done } and not { Gap: Gap.NotJudged, HasImportedCount: true })
            .ToList();
        var canFill = hasEstimate && outside.Count == 0 && !units.TrueForAll(season.IsCounted);
        return new(
            sample.Estimate(),
            hasEstimate,
            units.Count(season.Units.IsOpen),
            outside.Count,
            outside.Sum(unit => season.Units.Mornings[unit] * season.Days[unit]!.DetectorBirds),
            sample.ExtraUnits.Count,
            random.Count,
            random.Count(day => day.Gap == Gap.NotJudged),
            canFill ? Filling.Of(sample, units.ConvertAll(unit => KnownOf(season, unit)), JudgedDraws.None) : null,
            SearchedDays.Of(season.Days, sample, season.IsCounted)
        );
    }

    /// <summary>Each day's share, with an expected count of NaN where the day's birds are not in the estimate.</summary>
    public static DayShare[] DaysOf(SeasonInStudy season) => Marked(season.Sample.Days, season.IsCounted);

    /// <inheritdoc cref="DaysOf"/>
    public static DayShare[] Marked(DayShare[] days, Predicate<int> isCounted) =>
        [.. days.Select((day, unit) => isCounted(unit) ? day : day with { Expected = double.NaN })];

    public static SeasonPart Read(string summary) => JsonSerializer.Deserialize<SeasonPart>(summary)!;

    public static DayShare[] ReadDays(double[] numbers) =>
        [.. numbers.Chunk(NumbersOfDay).Select(day => new DayShare(day[0], day[1], day[2], day[3], (int)day[4], day[5]))];

    public StoredPart ToStored(SeasonInStudy season) =>
        new()
        {
            StudySeasonId = season.Row.Id,
            SurveyId = season.Survey.Id,
            UsableRounds = season.Progress.UsableRounds,
            Summary = JsonSerializer.Serialize(this),
            Days =
            [
                .. DaysOf(season)
                    .SelectMany(day => (double[])[day.Unbiased, day.Confirmed, day.Variance, day.ModelVariance, day.Unlabelled, day.Expected]),
            ],
        };

    private static (double? Label, double Guess)? KnownOf(SeasonInStudy season, int unit) =>
        season.IsCounted(unit) ? (season.Days[unit]?.ScreenedBirds, season.Days[season.StandIns[unit]]!.DetectorBirds) : null;
}
