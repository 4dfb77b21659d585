namespace Roostcount.Measurement;

/// <summary>Something in a unit that counts either in full or not at all, such as a track that may be a roost.</summary>
/// <param name="Size">What it adds to its unit if it is real, such as a track's birds. At least 0.</param>
/// <param name="Probability">The chance that it is real, from 0 to 1.</param>
public readonly record struct Part(double Size, double Probability)
{
    /// <summary>The variance of what it adds to its unit.</summary>
    public double Variance => Probability * (1 - Probability) * Size * Size;

    /// <summary>What its unit's label says of it, if the label names the real parts. A model reads it only with that label.</summary>
    internal bool? IsReal { get; init; }
}

/// <summary>
/// What a detector that knows its own doubt says of a unit. A survey adds an allowance for what it may have missed.
/// </summary>
public sealed class Guess
{
    /// <summary>A guess that is not made of parts. Both numbers must be finite and at least 0.</summary>
    public Guess(double mean, double variance)
    {
        if (!(mean >= 0 && variance >= 0 && double.IsFinite(mean * mean + variance)))
        {
            throw new ArgumentOutOfRangeException(nameof(mean), "A mean and a variance must be finite and at least 0.");
        }

        Mean = mean;
        Variance = variance;
    }

    /// <summary>m: the count that the unit is expected to have.</summary>
    public double Mean { get; }

    /// <summary>v: the variance of that count.</summary>
    public double Variance { get; }

    /// <summary>The parts whose size is above 0. Null for a guess that was not made from parts.</summary>
    internal Part[]? Parts { get; private init; }

    /// <summary>
    /// For parts of size b and probability p, m = Σ p·b and v = Σ p(1 − p)·b². A survey corrects p from its labels.
    /// </summary>
    public static Guess Of(IEnumerable<Part> parts)
    {
        Part[] all = [.. parts];
        if (!Array.TrueForAll(all, part => part.Size >= 0 && part.Probability >= 0 && part.Probability <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(parts), "A size must be at least 0, and a probability from 0 to 1.");
        }

        var mean = all.Sum(part => part.Probability * part.Size);
        var variance = all.Sum(part => part.Variance);
        return new(mean, variance) { Parts = Array.FindAll(all, part => part.Size > 0) };
    }
}
