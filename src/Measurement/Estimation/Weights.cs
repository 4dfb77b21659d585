namespace Roostcount.Measurement.Estimation;

/// <summary>
/// The weights w_τ of single draws, after Hamilton et al. (2025). Stored totals rest on them, so they must not change.
/// </summary>
internal static class Weights
{
    // N − τ is taken as at least this, or the draw of the last unit would have an infinite weight.
    private const double LeastUnitsLeft = 0.5;

    /// <param name="draw">τ, counted from 1.</param>
    /// <param name="population">N.</param>
    public static double Lure(int draw, int population)
    {
        var left = Math.Max(population - draw, LeastUnitsLeft);
        return 1 / (left * (left + 1));
    }

    /// <summary>The weight of each draw, in order. They are not scaled to sum to 1.</summary>
    /// <param name="variances">Var̂_τ, which only <see cref="Weighting.Inv"/> needs.</param>
    public static double[] Of(Weighting weighting, int draws, int population, double[]? variances)
    {
        var weights = new double[draws];
        for (var draw = 1; draw <= draws; draw++)
        {
            var sqrt = weighting == Weighting.Lure ? 1 : Math.Sqrt(draw);
            var lure = weighting == Weighting.Sqrt ? 1 : Lure(draw, population);
            weights[draw - 1] = sqrt * lure;
        }

        if (weighting == Weighting.Inv)
        {
            UseInverseVariances(weights, variances!);
        }

        return weights;
    }

    /// <summary>Weights the first half of the draws by inverse variance, and scales the later weights to meet them.</summary>
    private static void UseInverseVariances(double[] weights, double[] variances)
    {
        // A variance of 0 is taken as the least positive one. If there is none, the weights stay.
        var least = variances.Where(variance => variance > 0).DefaultIfEmpty().Min();
        if (least == 0)
        {
            return;
        }

        var half = (weights.Length + 1) / 2;
        var laterScale = Inverse(half - 1) / weights[half - 1];
        for (var draw = 0; draw < weights.Length; draw++)
        {
            weights[draw] = draw < half ? Inverse(draw) : weights[draw] * laterScale;
        }

        double Inverse(int draw) => least / Math.Max(variances[draw], least);
    }
}
