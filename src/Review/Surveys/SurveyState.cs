using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement;
using Roostcount.Measurement.Sampling;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Review.Surveys;

internal sealed record DayFacts(
    int Id,
    DateOnly Date,
    DayStatus Status,
    DayOrigin Origin,
    double DetectorBirds,
    double? ScreenedBirds,
    ReviewOutcome? Outcome,
    bool IsUnsearched
);

/// <summary>A stored survey as the measurement library sees it: unit <c>i</c> is the season's day <c>i</c>.</summary>
internal sealed class SurveyState
{
    // Older years say little more, and each one slows every draw.
    private const int MostOtherSeasons = 6;

    private SurveyState(Survey survey, IEnumerable<DayFacts> days, IEnumerable<StoredDraw> draws)
    {
        Survey = survey;
        Days = new DayFacts?[UnitOf(survey.LastDate) + 1];
        foreach (var day in days)
        {
            Days[UnitOf(day.Date)] = day;
        }

        Draws =
        [
            .. draws.Select(draw => new Draw(
                Array.FindIndex(Days, day => day?.Id == draw.DayId),
                new Proposal(Aligned(draw, draw.Probabilities), Aligned(draw, draw.Predictions), Aligned(draw, draw.Variances))
            )),
        ];
    }

    public Survey Survey { get; }

    /// <summary>Null for a day that has not been tried.</summary>
    public DayFacts?[] Days { get; }

    public IReadOnlyList<Draw> Draws { get; }

    public IEnumerable<(int Number, DayFacts Day)> Waiting =>
        Draws
            .Select((draw, index) => (Number: index + 1, Day: Days[draw.Unit!.Value]!))
            .Where(draw => draw.Day.ScreenedBirds is null);

    public static SurveyState Load(RoostContext db, Survey survey) =>
        new(
            survey,
            Facts(db.Days.Where(day => day.SurveyId == survey.Id)),
            db.Draws.AsNoTracking().Where(draw => draw.SurveyId == survey.Id).OrderBy(draw => draw.Number).ToList()
        );

    /// <summary>The station's other surveys, nearest in time first.</summary>
    public static List<Survey> Nearest(RoostContext db, Survey survey, int most) =>
        [
            .. db
                .Surveys.Where(other => other.Station == survey.Station && other.Id != survey.Id)
                .AsEnumerable()
                .OrderBy(other => Math.Abs(other.FirstDate.DayNumber - survey.FirstDate.DayNumber))
                .ThenBy(other => other.FirstDate)
                .Take(most),
        ];

    /// <summary>The counted days of the station's nearest other seasons, from which the day model can learn.</summary>
    public List<DayFacts> OtherSeasons(RoostContext db)
    {
        var nearest = Nearest(db, Survey, MostOtherSeasons).ConvertAll(other => other.Id);
        return Facts(
            db.Days.Where(day => nearest.Contains(day.SurveyId) && day.Status == DayStatus.Done).OrderBy(day => day.Date)
        );
    }

    public int UnitOf(DateOnly date) => date.DayNumber - Survey.FirstDate.DayNumber;

    public DateOnly DateOf(int unit) => Survey.FirstDate.AddDays(unit);

    /// <param name="draws">How many of the stored draws to restore; all by default.</param>
    public Measurement.Survey Measure(Sampler sampler, IReadOnlyList<DayFacts>? otherSeasons = null, int draws = int.MaxValue)
    {
        DayFacts?[] units = [.. Days, .. otherSeasons ?? []];
        var counts = new DetectorCounts(
            units.Select(day =>
                day is { Status: DayStatus.Done, Origin: not DayOrigin.ImportedScreening } ? day.DetectorBirds : (double?)null
            ),
            units.Select((day, unit) => day?.Date ?? DateOf(unit))
        );
        var measured = new Measurement.Survey(counts, sampler, new() { Population = Survey.Population, OwnUnits = Days.Length });
        var later = Draws.Skip(draws).Select(draw => draw.Unit).ToHashSet();
        foreach (
            var (unit, day) in units.Index().Where(unit => unit.Item?.ScreenedBirds is not null && !later.Contains(unit.Index))
        )
        {
            measured.Label(unit, day!.ScreenedBirds!.Value);
        }

        foreach (var draw in Draws.Take(draws))
        {
            measured.Restore(draw);
        }

        return measured;
    }

    private static List<DayFacts> Facts(IQueryable<Day> days) =>
        [
            .. days.Select(day => new DayFacts(
                day.Id,
                day.Date,
                day.Status,
                day.Origin,
                day.DetectorBirds,
                day.ScreenedBirds,
                day.Outcome,
                day.IsUnsearched
            )),
        ];

    // The season may have been widened since the draw.
    private double[] Aligned(StoredDraw draw, double[] values)
    {
        var aligned = new double[Days.Length];
        values.CopyTo(aligned, UnitOf(draw.FirstDate));
        return aligned;
    }
}
