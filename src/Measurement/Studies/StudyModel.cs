using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Studies;

/// <summary>What to expect of a study's open units. Each station has the model of a planned survey, taught by all its years.</summary>
internal static class StudyModel
{
    /// <summary>A belief for each season, in their order.</summary>
    public static Belief[] Believe(IReadOnlyList<SeasonUnits> seasons, DayPrior? prior)
    {
        var beliefs = new Belief[seasons.Count];
        Parallel.ForEach(seasons.Index().GroupBy(season => season.Item.Station), station =>
        {
            var ofStation = BelieveTogether([.. station.Select(season => season.Item)], prior);
            var first = 0;
            foreach (var (index, season) in station)
            {
                beliefs[index] = ofStation.Cut(first, season.Length);
                first += season.Length;
            }
        });
        return beliefs;
    }

    private static Belief BelieveTogether(List<SeasonUnits> seasons, DayPrior? prior)
    {
        bool[] isOpen = [.. seasons.SelectMany(season => season.Units.Select(season.IsOpen))];
        var belief = new Belief(isOpen.Length);
        if (!isOpen.Contains(true))
        {
            return belief;
        }

        var counts = new DetectorCounts(seasons.SelectMany(season => season.Counts), seasons.SelectMany(season => season.Dates));
        var guessed = counts.With(seasons.SelectMany(season => season.Guesses ?? new Guess?[season.Length]));
        double?[] labels = [.. seasons.SelectMany(season => season.Labels)];
        var model = new SurveyModel(Sampler.Planned(prior), labels);
        foreach (var unit in Enumerable.Range(0, labels.Length).Where(unit => labels[unit] is not null))
        {
            model.NoteLabel(unit);
        }

        model.Propose(guessed, isOpen, belief);
        return belief;
    }
}
