using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Roostcount.Measurement.DayModel;

/// <summary>Whether a unit holds anything: logistic.</summary>
internal sealed class PresenceModel(UnitFeatures features, FieldPrior prior)
{
    private readonly LatentField _field = new(features, prior);

    /// <summary>Returns the log probability that it had given the outcome.</summary>
    public double Learn(int unit, bool present)
    {
        var (sign, softening) = (present ? 1 : -1, 1 / Math.Sqrt(1 + Math.PI / 8 * _field.Variance[unit]));
        var chance = SpecialFunctions.Logistic(sign * Math.Clamp(softening * _field.Mean[unit], -30, 30));
        _field.Observe(unit, sign * softening * (1 - chance), softening * softening * chance * (1 - chance));
        return Math.Log(chance);
    }

    public void Predict(Span<double> chances)
    {
        TensorPrimitives.Multiply(_field.Variance.AsSpan(0, chances.Length), Math.PI / 8, chances);
        TensorPrimitives.Add(chances, 1, chances);
        TensorPrimitives.Sqrt(chances, chances);
        TensorPrimitives.Divide(_field.Mean.AsSpan(0, chances.Length), chances, chances);
        TensorPrimitives.Clamp(chances, -30, 30, chances);
        TensorPrimitives.Sigmoid(chances, chances);
    }
}

/// <summary>How much a unit holds, if anything, over the scale: a gamma with a log-linear mean.</summary>
internal sealed class SizeModel
{
    private const double LargestLog = 12;
    private const double LargestVariance = 0.6;
    private readonly LatentField _field;
    private readonly double[] _shapes;

    public SizeModel(UnitFeatures features, FieldPrior prior, double[] logShape)
    {
        (_field, _shapes) = (new(features, prior), new double[features.Units]);
        for (var feature = 0; feature < logShape.Length; feature++)
        {
            TensorPrimitives.MultiplyAdd(features.Columns[feature], logShape[feature], _shapes, _shapes);
        }

        TensorPrimitives.Clamp(_shapes, -1, 5, _shapes);
        TensorPrimitives.Exp(_shapes, _shapes);
    }

    /// <summary>Returns the log density that it had given the log of the size, by Laplace's approximation.</summary>
    public double Learn(int unit, double size)
    {
        var (mean, variance, shape) = (_field.Mean[unit], Math.Max(_field.Variance[unit], 1e-9), _shapes[unit]);
        var log = Math.Clamp(Math.Log(size), -LargestLog, LargestLog);

        // Newton's method reaches the mode from above without overshooting far.
        var (mode, pull) = (Math.Max(mean, log), 0.0);
        for (var (pass, step) = (0, 1.0); pass < 50 && Math.Abs(step) > 1e-9; pass++)
        {
            pull = shape * Math.Exp(log - mode);
            mode += step = Math.Max(-1, (pull - shape - (mode - mean) / variance) / (pull + 1 / variance));
        }

        _field.Observe(unit, (mode - mean) / variance, pull / (1 + variance * pull));
        return shape * (Math.Log(shape) + log - mode)
            - pull
            - SpecialFunctions.GammaLn(shape)
            - (mode - mean) * (mode - mean) / (2 * variance)
            - Math.Log(1 + variance * pull) / 2;
    }

    /// <summary>E(size), and E(size²) over its square.</summary>
    public void Predict(Span<double> means, Span<double> inflation)
    {
        // Far from the labels the variance is large, and its exponential would swamp every other unit.
        TensorPrimitives.Min(_field.Variance.AsSpan(0, means.Length), LargestVariance, inflation);
        TensorPrimitives.MultiplyAdd(inflation, 0.5, _field.Mean.AsSpan(0, means.Length), means);
        TensorPrimitives.Clamp(means, -LargestLog, LargestLog, means);
        TensorPrimitives.Exp(means, means);
        TensorPrimitives.Exp(inflation, inflation);
        for (var unit = 0; unit < inflation.Length; unit++)
        {
            inflation[unit] += inflation[unit] / _shapes[unit];
        }
    }
}
