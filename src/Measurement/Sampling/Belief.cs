namespace Roostcount.Measurement.Sampling;

/// <summary>What a model expects of each unit, before a design turns that into chances. Every array is by unit.</summary>
internal sealed class Belief(int units)
{
    /// <summary>
    /// How much each unit deserves a draw: positive if it can be drawn, and otherwise 0. Only their ratios matter.
    /// </summary>
    public double[] Doubts { get; } = new double[units];

    /// <summary>
    /// The same on the scale of the counts, so that units of different models compare. Where a model leaves it 0, √v serves.
    /// </summary>
    public double[] Spreads => field ??= new double[units];

    /// <summary>m: the predicted count.</summary>
    public double[] Predictions { get; } = new double[units];

    /// <summary>v: the predicted variance of the count.</summary>
    public double[] Variances { get; } = new double[units];

    /// <summary>The belief about some units in a row.</summary>
    public Belief Cut(int first, int count)
    {
        var part = new Belief(count);
        Array.Copy(Doubts, first, part.Doubts, 0, count);
        Array.Copy(Spreads, first, part.Spreads, 0, count);
        Array.Copy(Predictions, first, part.Predictions, 0, count);
        Array.Copy(Variances, first, part.Variances, 0, count);
        return part;
    }
}
