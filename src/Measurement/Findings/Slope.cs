using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>A least-squares line over the years, in which each year counts alike.</summary>
/// <param name="Interval">For the underlying trend. It allows for the scatter between years.</param>
/// <param name="Screening">For the slope that screening every day would give.</param>
internal sealed record Slope(double PerYear, Interval Interval, Interval Screening)
{
    /// <summary>A line fits two years exactly, so it takes three to show any scatter.</summary>
    public const int LeastYears = 3;

    public static Slope Fit(IReadOnlyList<Observation> seasons, double confidence)
    {
        var meanYear = seasons.Average(one => one.Year);
        var mean = seasons.Average(one => one.Value);
        var yearSquares = seasons.Sum(one => Math.Pow(one.Year - meanYear, 2));
        var slope = seasons.Sum(one => Weight(one) * (one.Value - mean));

        // The seasons' intervals are skewed, so each end of the slope's is built from the ends that push it that way
        // (Zou and Donner 2008).
        var below = Math.Sqrt(seasons.Sum(one => SquaredPush(one, upwards: false)));
        var above = Math.Sqrt(seasons.Sum(one => SquaredPush(one, upwards: true)));
        var screening = new Interval(slope - below, slope + above);

        // The scatter already holds the screening's error. By chance it may come out smaller, so the wider of the two is kept.
        var freedom = seasons.Count - 2;
        var scatter = seasons.Sum(one => Math.Pow(one.Value - mean - slope * (one.Year - meanYear), 2)) / freedom;
        var halfWidth = StudentT.InvCDF(0, 1, freedom, (1 + confidence) / 2) * Math.Sqrt(scatter / yearSquares);
        return new(slope, screening.WidenedTo(slope - halfWidth).WidenedTo(slope + halfWidth), screening);

        // How much the slope changes with one season's value.
        double Weight(Observation one) => (one.Year - meanYear) / yearSquares;

        double SquaredPush(Observation one, bool upwards)
        {
            var raisesSlope = Weight(one) > 0;
            var end = raisesSlope == upwards ? one.Interval.Upper : one.Interval.Lower;
            return Math.Pow(Weight(one) * (end - one.Value), 2);
        }
    }

    /// <summary>As <see cref="Fit"/>, with an interval that also allows for years that come in runs.</summary>
    public static Slope FitInRuns(IReadOnlyList<Observation> seasons, double confidence)
    {
        var plain = Fit(seasons, confidence);
        var halfWidth = YearsInRuns.HalfWidth(seasons, confidence);
        return plain with { Interval = plain.Interval.WidenedTo(plain.PerYear - halfWidth).WidenedTo(plain.PerYear + halfWidth) };
    }

    /// <summary>The same slope in another unit, such as percent a year. The conversion must be a rising function.</summary>
    public Slope Converted(Func<double, double> unit)
    {
        return new(unit(PerYear), Converted(Interval), Converted(Screening));

        Interval Converted(Interval ends) => new(unit(ends.Lower), unit(ends.Upper));
    }
}
