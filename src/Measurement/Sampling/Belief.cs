namespace Roostcount.Measurement.Sampling;

/// <summary>What a model expects of each unit, before a design turns that into chances. Every array is by unit.</summary>
internal sealed class Belief(int units)
{
    /// <summary>
    /// How much each unit deserves a draw: positive if it can be drawn, and otherwise 0. Only their ratios matter.
    /// </summary>
    public double[] Doubts { get; } = new double[units];

    /// <summary>m: the predicted count.</summary>
    public double[] Predictions { get; } = new double[units];

    /// <summary>v: the predicted variance of the count.</summary>
    public double[] Variances { get; } = new double[units];
}
