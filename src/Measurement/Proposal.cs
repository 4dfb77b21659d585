using System.Numerics.Tensors;

namespace Roostcount.Measurement;

/// <summary>What was believed about every unit just before a draw. Units are numbered from 0.</summary>
public sealed class Proposal
{
    /// <summary>Restores a stored proposal.</summary>
    /// <param name="probabilities">q: positive for each unit that can be drawn, 0 for the others, and summing to 1.</param>
    /// <param name="predictions">m: the predicted count of each unit. Zeros give the paper's estimator.</param>
    /// <param name="variances">v: the predicted variance of each count, which only widens the interval.</param>
    public Proposal(double[] probabilities, double[] predictions, double[] variances)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(predictions.Length, probabilities.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(variances.Length, probabilities.Length);
        (Q, M, V) = (probabilities, predictions, variances);
    }

    internal Proposal(int units)
        : this(new double[units], new double[units], new double[units]) { }

    /// <summary>q.</summary>
    public ReadOnlySpan<double> Probabilities => Q;

    /// <summary>m.</summary>
    public ReadOnlySpan<double> Predictions => M;

    /// <summary>v.</summary>
    public ReadOnlySpan<double> Variances => V;

    internal double[] Q { get; }

    internal double[] M { get; }

    internal double[] V { get; }

    internal void Normalise()
    {
        if (TensorPrimitives.Sum<double>(Q) is > 0 and var sum)
        {
            TensorPrimitives.Multiply(Q, 1 / sum, Q);
        }
    }

    /// <summary>Draws the unit that a uniform number from 0 up to 1 falls on.</summary>
    internal Draw Pick(double uniform)
    {
        var last = -1;
        for (var unit = 0; unit < Q.Length && uniform >= 0; unit++)
        {
            if (Q[unit] > 0)
            {
                last = unit;
                uniform -= Q[unit];
            }
        }

        return new Draw(last < 0 ? null : last, this);
    }
}

/// <summary>One draw, with all that is needed to weigh its label later.</summary>
/// <param name="Unit">Null for a draw that could not be made because no unit was left.</param>
public sealed record Draw(int? Unit, Proposal Proposal);
