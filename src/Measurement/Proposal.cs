using System.Numerics.Tensors;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement;

/// <summary>Each unit's chance and prediction, as they stood just before a draw or a round. Units are numbered from 0.</summary>
public sealed class Proposal
{
    /// <summary>Restores a stored proposal.</summary>
    /// <param name="probabilities">
    /// Positive for each unit that can be drawn, and 0 for the others. For a single draw they sum to 1.
    /// </param>
    /// <param name="predictions">m: the predicted count of each unit. Zeros give the paper's estimator.</param>
    /// <param name="variances">v: the predicted variance of each count, which only widens the interval.</param>
    public Proposal(double[] probabilities, double[] predictions, double[] variances)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(predictions.Length, probabilities.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(variances.Length, probabilities.Length);
        Q = probabilities;
        M = predictions;
        V = variances;
    }

    /// <summary>Each unit's chance of being drawn, from 0 to 1: q for a single draw, and π for a round.</summary>
    public ReadOnlySpan<double> Probabilities => Q;

    /// <summary>m: each unit's predicted count.</summary>
    public ReadOnlySpan<double> Predictions => M;

    /// <summary>v: the predicted variance of each unit's count.</summary>
    public ReadOnlySpan<double> Variances => V;

    // The same three as arrays, under the letters that the formulas use.
    internal double[] Q { get; }

    internal double[] M { get; }

    internal double[] V { get; }

    /// <summary>m and v from the last of these in which a unit had a chance. Where a sampler predicts nothing, its chances stand in.</summary>
    internal static Guess LatestGuess(IEnumerable<Proposal> plans, int unit) =>
        plans.LastOrDefault(plan => plan.Q[unit] > 0) switch
        {
            null => new(0, 0),
            var plan when Array.TrueForAll(plan.M, prediction => prediction == 0) => new(plan.Q[unit], plan.Q[unit] * plan.Q[unit]),
            var plan => new(plan.M[unit], plan.V[unit]),
        };

    /// <summary>Makes q in proportion to doubt. The proposal takes over the belief's arrays, so the belief is spent.</summary>
    internal static Proposal ForSingleDraw(Belief belief)
    {
        var chances = belief.Doubts;
        var sum = TensorPrimitives.Sum<double>(chances);
        if (sum > 0)
        {
            TensorPrimitives.Multiply(chances, 1 / sum, chances);
        }

        return new(chances, belief.Predictions, belief.Variances);
    }

    /// <summary>Draws the unit that a uniform number from 0 up to 1 falls on.</summary>
    internal Draw Pick(double uniform)
    {
        int? picked = null;
        for (var unit = 0; unit < Q.Length && uniform >= 0; unit++)
        {
            if (Q[unit] > 0)
            {
                picked = unit;
                uniform -= Q[unit];
            }
        }

        return new Draw(picked, this);
    }
}
