using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>A log-linear trend through counts that may be zero, as a site's are in the years when it is not used.</summary>
/// <param name="PerYear">In the logarithm of the expected count.</param>
internal sealed record CountTrend(double PerYear, Interval Interval)
{
    // No count changes by more than a factor of e to this power in a year.
    private const double SteepestSlope = 10;
    private const double Accuracy = 1e-10;

    /// <summary>
    /// A Poisson regression, whose interval is the jackknife's over the years and so assumes no variance. Null with fewer than three
    /// years above zero.
    /// </summary>
    public static CountTrend? Fit(IReadOnlyList<(double Year, double Count)> years, double confidence)
    {
        if (years.Where(one => one.Count > 0).DistinctBy(one => one.Year).Count() < Slope.LeastYears)
        {
            return null;
        }

        var slope = SlopeOf(years);
        var without = years.Select((_, left) => SlopeOf([.. years.Where((_, index) => index != left)])).ToList();
        var variance = (years.Count - 1.0) / years.Count * without.Sum(other => Math.Pow(other - slope, 2));
        var halfWidth = StudentT.InvCDF(0, 1, years.Count - 2, (1 + confidence) / 2) * Math.Sqrt(variance);
        return new(slope, new(slope - halfWidth, slope + halfWidth));
    }

    /// <summary>That at which the fitted counts have the same mean year as the real ones.</summary>
    private static double SlopeOf(IReadOnlyList<(double Year, double Count)> years)
    {
        var meanYear = years.Sum(one => one.Count * one.Year) / years.Sum(one => one.Count);
        return FindRoots.OfFunction(Lean, -SteepestSlope, SteepestSlope, Accuracy, maxIterations: 200);

        double Lean(double slope)
        {
            var weights = years.Select(one => (Weight: Math.Exp(slope * (one.Year - meanYear)), Offset: one.Year - meanYear)).ToList();
            return weights.Sum(one => one.Weight * one.Offset) / weights.Sum(one => one.Weight);
        }
    }
}
