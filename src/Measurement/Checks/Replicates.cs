using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

/// <summary>Totals that might as well have been the true one, so that another model can carry the error of sampling.</summary>
internal static class Replicates
{
    public const int Count = 200;

    /// <summary>
    /// Even quantiles of the interval's gamma, with its large step in the variance, in a random order. They are moved so that their mean is
    /// the total, unless that would take some below zero.
    /// </summary>
    public static double[] Of(Estimate estimate, Random random)
    {
        var variance = estimate.IsExact ? 0 : estimate.Variance + estimate.StepSquared;
        var mean = Math.Max(estimate.Total - estimate.Confirmed, Estimate.LeastRemainderInDeviations * Math.Sqrt(variance));
        double[] rest = [.. Enumerable.Range(0, Count).Select(rank => variance > 0 ? Estimate.GammaQuantile(mean, variance, (rank + 0.5) / Count) : 0)];
        random.Shuffle(rest);
        var shift = estimate.Total - rest.Average();
        return Array.ConvertAll(rest, birds => Math.Max(0, birds + shift));
    }
}
