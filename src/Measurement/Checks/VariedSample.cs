using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

/// <summary>A sample as it would be had its reviews given other counts, or had some units been left out. Its draws and predictions stay.</summary>
/// <param name="labels">By unit, what stands in place of f. A unit without a label stays without.</param>
/// <param name="isKept">By unit.</param>
internal sealed class VariedSample(ISample sample, double[] labels, bool[] isKept) : ISample
{
    public int UsableDraws => sample.UsableDraws;

    public IReadOnlySet<int> ExtraUnits => sample.ExtraUnits;

    /// <summary>The factors that turn the sample into this one.</summary>
    public UnitFactors Factors => Varied(UnitFactors.Weighted(Array.ConvertAll(isKept, _ => 1.0)));

    public Estimate Estimate(Predicate<int>? subset = null) =>
        EstimateOf(UnitFactors.Weighted([.. isKept.Select((_, unit) => subset?.Invoke(unit) != false ? 1.0 : 0)]));

    public Estimate EstimateOf(UnitFactors factors) => sample.EstimateOf(Varied(factors));

    public Guess Expect(int unit) => sample.Expect(unit);

    public bool IsOutside(int unit) => sample.IsOutside(unit);

    private UnitFactors Varied(UnitFactors factors) => new(Kept(factors.OfLabel), Kept(factors.OfPrediction), Kept(factors.OfVariance)) { Labels = labels };

    private double[] Kept(double[] factors) => [.. factors.Zip(isKept, (factor, kept) => kept ? factor : 0)];
}
