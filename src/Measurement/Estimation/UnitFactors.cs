namespace Roostcount.Measurement.Estimation;

/// <summary>
/// Turns a survey of f into one of something else, such as the birds of one place, by a factor for each unit. The draws stay as
/// they are, so the estimate is unbiased as long as the factor of a unit's prediction does not depend on whether it was drawn.
/// </summary>
/// <param name="OfLabel">By unit, the factor of f. In all three arrays, a unit past the end has a factor of 0.</param>
/// <param name="OfPrediction">The factor of m.</param>
/// <param name="OfVariance">The factor of v.</param>
internal sealed record UnitFactors(double[] OfLabel, double[] OfPrediction, double[] OfVariance)
{
    /// <summary>The factors whose total is Σ weight × f.</summary>
    public static UnitFactors Weighted(double[] weights) =>
        new(weights, weights, Array.ConvertAll(weights, weight => weight * weight));

    /// <summary>By unit, what stands in place of f where the unit has a label; null for f itself.</summary>
    public double[]? Labels { get; init; }

    public double?[] Of(IEnumerable<double?> labels) =>
        [.. labels.Select((label, unit) => (label is null || Labels is null ? label : At(Labels, unit)) * At(OfLabel, unit))];

    public Proposal Of(Proposal whole) => new(whole.Q, Times(whole.M, OfPrediction), Times(whole.V, OfVariance));

    private static double At(double[] factors, int unit) => unit < factors.Length ? factors[unit] : 0;

    private static double[] Times(double[] values, double[] factors)
    {
        var product = new double[values.Length];
        for (var unit = 0; unit < values.Length; unit++)
        {
            product[unit] = values[unit] * At(factors, unit);
        }

        return product;
    }
}
