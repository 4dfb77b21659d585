using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>
/// A survey's random draws, of which some could not be judged. About as large a share of the unscreened days could not be either,
/// and the total holds none of their birds. So the draws that were judged stand in for the others. See docs/findings.md.
/// </summary>
/// <param name="Judged">f of each draw that was judged, by its unit.</param>
/// <param name="Unjudged">The units of the others.</param>
internal sealed record JudgedDraws(IReadOnlyDictionary<int, double> Judged, IReadOnlyCollection<int> Unjudged)
{
    public static JudgedDraws None { get; } = new(new Dictionary<int, double>(), []);

    public double UnjudgedShare => Unjudged.Count == 0 ? 0 : (double)Unjudged.Count / (Judged.Count + Unjudged.Count);

    /// <summary>The estimate of Σ weight × f, as if every unscreened day could be judged.</summary>
    public Estimate EstimateOf(ISample survey, double[] weights)
    {
        double[] factors = [.. weights];
        var repeated = 0.0;
        foreach (var (unit, label) in Judged)
        {
            factors[unit] /= 1 - UnjudgedShare;
            repeated += (factors[unit] - weights[unit]) * label;
        }

        foreach (var unit in Unjudged)
        {
            factors[unit] = 0;
        }

        // A judged draw now stands for more unscreened days, but its own birds still count only once.
        var estimate = survey.EstimateOf(UnitFactors.Weighted(factors));
        return estimate with { Unbiased = estimate.Unbiased - repeated, Confirmed = estimate.Confirmed - repeated };
    }
}
