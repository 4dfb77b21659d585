using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Studies;

/// <summary>The precision that a study can expect of each year's total, before any draw. It is rough: see docs/validation.md.</summary>
/// <param name="beliefs">One for each season.</param>
internal sealed class StudyForecast(IReadOnlyList<SeasonUnits> seasons, Belief[] beliefs, StudyAim aim)
{
    // The shares of the model's variances that show in a usual interval: that of the draws, and that of leaving mornings out, which
    // false tracks inflate. Chosen on simulated studies of KAPX, KCLE, KGRB and KMKX.
    private const double ShareOfDraws = 0.9;
    private const double ShareOfThinning = 0.5;

    // Without counts to go by: so many days a year gave this standard error at those stations, and it fell as this power of the days.
    private const double UsualDays = 40;
    private const double UsualError = 0.12;
    private const double UsualPower = 0.65;

    // Counting every Kth morning adds about this times √(K − 1) to the standard error of one station's total.
    private const double ErrorOfThinning = 0.17;

    private readonly double[][] _doubts = StudyDoubts.Of(seasons, beliefs, aim);

    /// <summary>Each year's total as the model expects it.</summary>
    public Dictionary<int, double> Expected { get; } =
        seasons
            .Zip(beliefs)
            .GroupBy(season => season.First.Year, season => StudyDoubts.ExpectedTotal(season.First, season.Second))
            .ToDictionary(year => year.Key, year => year.Sum());

    /// <summary>A year's standard error, as a share of its total, where nothing is counted yet.</summary>
    public static double UsualErrorOf(double daysInYear, int stations, int mornings, int every)
    {
        var shareUnscreened = Math.Max(0, 1 - daysInYear * every / mornings);
        var ofScreening = UsualError * Math.Pow(UsualDays / daysInYear, UsualPower) * shareUnscreened;
        return double.Hypot(ofScreening, ErrorOfThinning * Math.Sqrt((every - 1.0) / stations));
    }

    /// <summary>For each year in which birds are expected, the standard error from so many draws, as a share of its total.</summary>
    public Dictionary<int, double> Errors(int draws)
    {
        var chances = new Inclusion([.. _doubts.SelectMany(season => season)]).For(draws);
        var variances = Expected.ToDictionary(year => year.Key, _ => 0.0);
        var first = 0;
        foreach (var (season, belief) in seasons.Zip(beliefs))
        {
            var ofDraws = season
                .Units.Where(season.IsOpen)
                .Sum(unit => Math.Pow(season.Mornings[unit], 2) * belief.Variances[unit] * (1 / chances[first + unit] - 1));
            variances[season.Year] += ShareOfDraws * ofDraws + ShareOfThinning * VarianceOfThinning(season, belief);
            first += season.Length;
        }

        return variances.Where(year => Expected[year.Key] > 0).ToDictionary(year => year.Key, year => Math.Sqrt(year.Value) / Expected[year.Key]);
    }

    private static double VarianceOfThinning(SeasonUnits season, Belief belief) =>
        Thinning
            .Variances(
                [.. season.Units.Select(unit => season.Labels[unit] ?? belief.Predictions[unit])],
                season.Mornings,
                [.. season.Counts.Select(count => count is not null)],
                belief.Variances
            )
            .Sum();
}
