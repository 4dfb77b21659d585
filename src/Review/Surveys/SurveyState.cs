using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Surveys;

internal sealed record DayFacts(int Id, DateOnly Date, DayStatus Status, double DetectorBirds, double? ScreenedBirds, ReviewOutcome? Outcome);

/// <summary>A survey as the measurement library sees it: unit <c>i</c> is the season's day <c>i</c>.</summary>
internal sealed class SurveyState
{
    private SurveyState(Survey survey, IEnumerable<DayFacts> days, IEnumerable<StoredDraw> draws)
    {
        Survey = survey;
        Days = new DayFacts?[UnitOf(survey.LastDate) + 1];
        foreach (var day in days)
        {
            Days[UnitOf(day.Date)] = day;
        }

        Labels = [.. Days.Select(day => day?.ScreenedBirds)];
        Draws = [.. draws.Select(draw => new Draw(
            Array.FindIndex(Days, day => day?.Id == draw.DayId),
            new Proposal(Aligned(draw, draw.Probabilities), Aligned(draw, draw.Predictions), Aligned(draw, draw.Variances))))];
    }

    public Survey Survey { get; }

    /// <summary>Null for a day that has not been tried.</summary>
    public DayFacts?[] Days { get; }

    public double?[] Labels { get; }

    public List<Draw> Draws { get; }

    /// <summary>The longest run of draws from the first that is fully screened.</summary>
    public int UsableDraws => Draws.TakeWhile(draw => Labels[draw.Unit!.Value] is not null).Count();

    public IEnumerable<(int Number, DayFacts Day)> Waiting =>
        Draws.Select((draw, index) => (Number: index + 1, Day: Days[draw.Unit!.Value]!)).Where(draw => draw.Day.ScreenedBirds is null);

    public static SurveyState Load(RoostContext db, Survey survey) => new(
        survey,
        db.Days.Where(day => day.SurveyId == survey.Id)
            .Select(day => new DayFacts(day.Id, day.Date, day.Status, day.DetectorBirds, day.ScreenedBirds, day.Outcome)).ToList(),
        db.Draws.AsNoTracking().Where(draw => draw.SurveyId == survey.Id).OrderBy(draw => draw.Number).ToList());

    public int UnitOf(DateOnly date) => date.DayNumber - Survey.FirstDate.DayNumber;

    public DateOnly DateOf(int unit) => Survey.FirstDate.AddDays(unit);

    public bool IsUnscreened(int unit) => Days[unit] is { Status: DayStatus.Done, ScreenedBirds: null };

    /// <summary>For each unit, whether the next draw may pick it.</summary>
    public bool[] Left()
    {
        var left = Enumerable.Range(0, Days.Length).Select(IsUnscreened).ToArray();
        Draws.ForEach(draw => left[draw.Unit!.Value] = false);
        return left;
    }

    /// <summary>How many draws were made before an unscreened day joined.</summary>
    public int DrawsBefore(int unit) => Draws.TakeWhile(draw => draw.Proposal.Probabilities[unit] == 0).Count();

    /// <summary>The estimate from the usable draws, and the detector's birds on the days that joined after them.</summary>
    public (Estimate Estimate, int OutsideDays, double OutsideBirds) Estimate(Predicate<int>? subset = null)
    {
        var tally = new Tally(Labels, Survey.Population ?? Days.Length, subset);
        foreach (var draw in Draws.Take(UsableDraws))
        {
            tally.Add(draw);
        }

        var outside = Enumerable.Range(0, Days.Length).Where(unit => subset?.Invoke(unit) != false && IsUnscreened(unit) && !tally.Covers(unit)).ToList();
        var estimate = tally.Estimate();
        return (estimate with { IsExact = estimate.IsExact && outside.Count == 0 }, outside.Count, outside.Sum(unit => Days[unit]!.DetectorBirds));
    }

    // The season may have been widened since the draw.
    private double[] Aligned(StoredDraw draw, double[] values)
    {
        var aligned = new double[Days.Length];
        values.CopyTo(aligned, UnitOf(draw.FirstDate));
        return aligned;
    }
}
