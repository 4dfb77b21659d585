using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

/// <summary>The screened days behind a total.</summary>
/// <param name="Total">The birds that they stand for together.</param>
internal sealed record ScreenedBy(double Total, IReadOnlyList<(string Screener, double Birds)> Days)
{
    /// <summary>By screener, the birds of the total that rest on their reviews.</summary>
    public IEnumerable<KeyValuePair<string, double>> Birds => Days.AggregateBy(day => day.Screener, 0.0, (birds, day) => birds + Scale * day.Birds);

    /// <summary>The sum of the squared birds of the days, with an allowance for those that are not screened.</summary>
    public double Squares => Scale * Days.Sum(day => day.Birds * day.Birds);

    private double Scale { get; } = Days.Sum(day => day.Birds) is > 0 and var confirmed ? Total / confirmed : 0;
}

/// <summary>What the screeners add to the error of totals and trends. See docs/peer-review-method.md.</summary>
/// <param name="DayVariance">Of one day's count, over its square. It averages out over the days.</param>
/// <param name="LeanVariance">Of a screener's lean. It averages out only over the screeners.</param>
/// <param name="PullSquare">The mean square of the guesses' pull, which all the days share.</param>
/// <param name="Disputed">The share of the birds whose labels are in dispute. The disputes may all go one way, as when storms pass for roosts.</param>
internal sealed record ScreenerError(double DayVariance, double LeanVariance, double PullSquare, double Disputed, double Confidence)
{
    private double Deviations => Normal.InvCDF(0, 1, (1 + Confidence) / 2);

    /// <summary>Null if the pairs hold no birds.</summary>
    public static ScreenerError? Of(Agreement agreement, double confidence) =>
        agreement.Scatter is { Estimate: var scatter }
            ? new(scatter * scatter, agreement.Leans.Variance ?? 0, agreement.Leans.Pull?.ExpectedSquare ?? 0, agreement.Disputed, confidence)
            : null;

    /// <summary>The interval of some seasons' sum, widened.</summary>
    public Interval Widened(double total, Interval sampling, IEnumerable<ScreenedBy> seasons)
    {
        var reach = Deviations * Math.Sqrt(Variance([(1, [.. seasons])]) + PullSquare);
        var below = double.Hypot(total - sampling.Lower, total * (1 - Math.Exp(-reach) * (1 - Disputed)));
        var above = double.Hypot(sampling.Upper - total, total * double.Hypot(Math.Exp(reach) - 1, Disputed));
        return new(Math.Max(0, total - below), total + above);
    }

    /// <summary>The interval of a slope of logarithms, widened. The pull is in every year alike, and so adds nothing.</summary>
    public Interval WidenedSlope(double slope, Interval interval, IReadOnlyList<(int Year, List<ScreenedBy> Seasons)> years)
    {
        var meanYear = years.Average(year => year.Year);
        var yearSquares = years.Sum(year => Math.Pow(year.Year - meanYear, 2));
        var reach = Deviations * Math.Sqrt(Variance([.. years.Select(year => ((year.Year - meanYear) / yearSquares, year.Seasons))]));
        return new(slope - double.Hypot(slope - interval.Lower, reach), slope + double.Hypot(interval.Upper - slope, reach));
    }

    /// <summary>Of a weighted sum of the logarithms of some totals, each of which adds up some seasons.</summary>
    private double Variance(List<(double Weight, List<ScreenedBy> Seasons)> totals)
    {
        var seasons = (
            from total in totals
            let birds = total.Seasons.Sum(season => season.Total)
            where birds > 0
            from season in total.Seasons
            select (PerBird: total.Weight / birds, Season: season)
        ).ToList();
        var byScreener = seasons
            .SelectMany(one => one.Season.Birds, (one, own) => (Screener: own.Key, Weight: one.PerBird * own.Value))
            .AggregateBy(own => own.Screener, 0.0, (sum, own) => sum + own.Weight);
        return LeanVariance * byScreener.Sum(own => own.Value * own.Value) + DayVariance * seasons.Sum(one => one.PerBird * one.PerBird * one.Season.Squares);
    }
}
