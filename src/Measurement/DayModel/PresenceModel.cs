using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Roostcount.Measurement.DayModel;

/// <summary>A logistic model of P(f &gt; 0), the chance that a unit holds anything.</summary>
internal sealed class PresenceModel(UnitFeatures features, FieldPrior prior)
{
    // The usual probit approximation: a logit that is itself uncertain acts like its mean over √(1 + π/8 × its variance).
    private const double ProbitScale = Math.PI / 8;

    // Keeps a chance from rounding to exactly 0 or 1.
    private const double LargestLogit = 30;

    private readonly LatentField _field = new(features, prior);

    /// <summary>Learns an outcome, and returns the log probability that it gave that outcome beforehand.</summary>
    public double Learn(int unit, bool present)
    {
        var sign = present ? 1 : -1;
        var softening = 1 / Math.Sqrt(1 + ProbitScale * _field.Variance[unit]);
        var logit = Math.Clamp(softening * _field.Mean[unit], -LargestLogit, LargestLogit);
        var chance = SpecialFunctions.Logistic(sign * logit);
        var slope = sign * softening * (1 - chance);
        var curvature = softening * softening * chance * (1 - chance);
        _field.Observe(unit, slope, curvature);
        return Math.Log(chance);
    }

    /// <summary>Fills in P(f &gt; 0) for as many units as the span holds.</summary>
    public void Predict(Span<double> chances)
    {
        // This works out logistic(mean / √(1 + π/8 × variance)) in place, for all units at once.
        TensorPrimitives.Multiply(_field.Variance.AsSpan(0, chances.Length), ProbitScale, chances);
        TensorPrimitives.Add(chances, 1, chances);
        TensorPrimitives.Sqrt(chances, chances);
        TensorPrimitives.Divide(_field.Mean.AsSpan(0, chances.Length), chances, chances);
        TensorPrimitives.Clamp(chances, -LargestLogit, LargestLogit, chances);
        TensorPrimitives.Sigmoid(chances, chances);
    }
}
