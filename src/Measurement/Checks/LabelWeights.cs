using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

internal static class LabelWeights
{
    /// <summary>How many units each labelled one stands for: how far the estimate moves with its f. That is about one over its chance.</summary>
    /// <param name="units">How many the sample has in all.</param>
    public static Dictionary<int, double> Of(ISample sample, int units, IEnumerable<int> labelled)
    {
        var isExact = sample.Estimate().IsExact;
        return labelled.ToDictionary(unit => unit, unit => isExact ? 1 : WeightOf(unit));

        double WeightOf(int unit)
        {
            var alone = new double[units];
            alone[unit] = 1;
            return sample.EstimateOf(new UnitFactors(alone, [], []) { Labels = alone }).Unbiased;
        }
    }
}
