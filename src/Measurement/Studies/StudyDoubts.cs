using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Studies;

/// <summary>How much each open unit of a study deserves a draw, by its aim. The constants affect precision, never bias.</summary>
internal static class StudyDoubts
{
    // These were chosen on simulated studies of KAPX, KCLE, KGRB and KMKX.

    // This share of the doubt is spread evenly, so that no day is left to the model alone.
    private const double EvenShare = 0.05;

    // A total counts as at least this share of the mean one, or a year or station with next to no birds would take all the draws.
    private const double LeastShareOfMean = 0.1;

    // For the trend, even the middle year counts as being this share of the mean distance from the middle.
    private const double LeastLeverage = 0.3;

    /// <summary>For each season and unit, a doubt that is positive if the unit is open, and otherwise 0.</summary>
    public static double[][] Of(IReadOnlyList<SeasonUnits> seasons, Belief[] beliefs, StudyAim aim)
    {
        var worths = Worths(seasons, beliefs, aim);
        double[][] doubts = [.. seasons.Select((season, index) => Spreads(season, beliefs[index], worths[index]))];
        var sum = doubts.Sum(season => season.Sum());
        var open = seasons.Sum(season => season.Units.Count(season.IsOpen));
        foreach (var (season, own) in seasons.Zip(doubts))
        {
            foreach (var unit in season.Units.Where(season.IsOpen))
            {
                own[unit] = (sum > 0 ? (1 - EvenShare) * own[unit] / sum : 0) + EvenShare / open;
            }
        }

        return doubts;
    }

    /// <summary>The season's total as the labels and the model have it.</summary>
    public static double ExpectedTotal(SeasonUnits season, Belief belief) =>
        season.Units.Sum(unit => season.Mornings[unit] * (season.Labels[unit] ?? belief.Predictions[unit]));

    private static double[] Spreads(SeasonUnits season, Belief belief, double worth)
    {
        var spreads = new double[season.Length];
        foreach (var unit in season.Units.Where(season.IsOpen))
        {
            var spread = belief.Spreads[unit] > 0 ? belief.Spreads[unit] : Math.Sqrt(belief.Variances[unit]);
            spreads[unit] = worth * season.Mornings[unit] * spread;
        }

        return spreads;
    }

    /// <summary>For each season, how much an error of one bird matters.</summary>
    private static double[] Worths(IReadOnlyList<SeasonUnits> seasons, Belief[] beliefs, StudyAim aim)
    {
        var expected = seasons.Zip(beliefs, (season, belief) => (Season: season, Birds: ExpectedTotal(season, belief))).ToList();
        if (aim == StudyAim.Stations)
        {
            var ofStation = AtLeastUsual(expected.GroupBy(one => one.Season.Station, one => one.Birds), birds => birds.Average());
            return [.. seasons.Select(season => 1 / ofStation[season.Station])];
        }

        var ofYear = AtLeastUsual(expected.GroupBy(one => one.Season.Year, one => one.Birds), birds => birds.Sum());
        var middle = ofYear.Keys.Average();
        var meanDistance = ofYear.Keys.Average(year => Math.Abs(year - middle));
        return [.. seasons.Select(season => Leverage(season.Year) / ofYear[season.Year])];

        double Leverage(int year) =>
            aim == StudyAim.Trend && meanDistance > 0 ? double.Hypot((year - middle) / meanDistance, LeastLeverage) : 1;
    }

    private static Dictionary<T, double> AtLeastUsual<T>(IEnumerable<IGrouping<T, double>> groups, Func<IEnumerable<double>, double> sum)
        where T : notnull
    {
        var totals = groups.ToDictionary(group => group.Key, group => sum(group));
        var least = totals.Values.Average() > 0 ? LeastShareOfMean * totals.Values.Average() : 1;
        return totals.ToDictionary(total => total.Key, total => Math.Max(total.Value, least));
    }
}
