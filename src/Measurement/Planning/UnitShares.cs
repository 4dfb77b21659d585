using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Planning;

/// <summary>Each unit's share of F̂ and of its variance, from rounds that are fully labelled. Every array is by unit.</summary>
internal sealed class UnitShares
{
    /// <param name="labels">f, or null where it is not known.</param>
    /// <param name="factors">If given, the shares are of a portion of f, and the labels must be those of that portion.</param>
    public UnitShares(IReadOnlyList<Round> usable, double?[] labels, ExtraUnits extra, UnitFactors? factors)
    {
        var units = labels.Length;
        Estimates = new double[units];
        SeenVariances = new double[units];
        ModelVariances = new double[units];
        WeightsTaken = new double[units];
        List<Round> counted = [.. usable.Select(round => round with { Plan = extra.Counted(round.Plan, labels, factors) })];
        foreach (var (round, weights) in RoundWeights.Of(counted, units))
        {
            Add(round, weights, labels);
        }

        // The weight that no round took belongs to the time when the unit was already known.
        for (var unit = 0; unit < units; unit++)
        {
            Estimates[unit] += (1 - WeightsTaken[unit]) * (labels[unit] ?? 0);
        }
    }

    public double[] Estimates { get; }

    /// <summary>The variance as the draws show it.</summary>
    public double[] SeenVariances { get; }

    /// <summary>The variance as the model expected it.</summary>
    public double[] ModelVariances { get; }

    /// <summary>Σ α. It is 1 for a unit without a label that the estimate covers.</summary>
    public double[] WeightsTaken { get; }

    private void Add(Round round, double[] weights, double?[] labels)
    {
        var plan = round.Plan;
        for (var unit = 0; unit < weights.Length; unit++)
        {
            var weight = weights[unit];
            if (weight > 0)
            {
                WeightsTaken[unit] += weight;
                Estimates[unit] += weight * plan.M[unit];
                ModelVariances[unit] += weight * weight * plan.V[unit] * (1 / plan.Q[unit] - 1);
            }
        }

        foreach (var unit in round.Units)
        {
            var correction = weights[unit] * (labels[unit]!.Value - plan.M[unit]) / plan.Q[unit];
            Estimates[unit] += correction;
            SeenVariances[unit] += (1 - plan.Q[unit]) * correction * correction;
        }
    }
}
