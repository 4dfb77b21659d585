using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Roostcount.Measurement.DayModel;

/// <summary>A model of a unit's size, which is a positive f over the features' scale: a gamma with a log-linear mean.</summary>
internal sealed class SizeModel
{
    // These bounds are judgements, and are not fitted. A size stays within e¹² of the scale, and the gamma's shape within
    // about 0.4 and 150.
    private const double LargestLogSize = 12;
    private const double LeastLogShape = -1;
    private const double LargestLogShape = 5;

    // Far from the labels the variance of a log size is large, and its exponential would swamp every other unit.
    private const double LargestVariance = 0.6;

    // Keeps a division by the variance finite.
    private const double LeastVariance = 1e-9;

    // Newton's method stops at a step this small, or after so many.
    private const double Tolerance = 1e-9;
    private const int MostSteps = 50;

    private readonly LatentField _field;
    private readonly double[] _shapes;

    /// <param name="logShape">Weights, by feature, of the log of the gamma's shape.</param>
    public SizeModel(UnitFeatures features, FieldPrior prior, double[] logShape)
    {
        _field = new(features, prior);
        var logShapes = new double[features.Units];
        for (var feature = 0; feature < logShape.Length; feature++)
        {
            TensorPrimitives.MultiplyAdd(features.Columns[feature], logShape[feature], logShapes, logShapes);
        }

        TensorPrimitives.Clamp(logShapes, LeastLogShape, LargestLogShape, logShapes);
        _shapes = new double[features.Units];
        TensorPrimitives.Exp(logShapes, _shapes);
    }

    /// <summary>Learns a size, and returns the log density that it gave its log beforehand, by Laplace's approximation.</summary>
    public double Learn(int unit, double size)
    {
        var mean = _field.Mean[unit];
        var variance = Math.Max(_field.Variance[unit], LeastVariance);
        var shape = _shapes[unit];
        var logSize = Math.Clamp(Math.Log(size), -LargestLogSize, LargestLogSize);

        // Newton's method finds the likeliest log mean. It starts above, and falls by at most 1 a step so as not to overshoot.
        var mode = Math.Max(mean, logSize);
        var labelCurvature = 0.0;
        var step = 1.0;
        for (var steps = 0; steps < MostSteps && Math.Abs(step) > Tolerance; steps++)
        {
            labelCurvature = shape * Math.Exp(logSize - mode);
            var gradient = labelCurvature - shape - (mode - mean) / variance;
            step = Math.Max(-1, gradient / (labelCurvature + 1 / variance));
            mode += step;
        }

        _field.Observe(unit, (mode - mean) / variance, labelCurvature / (1 + variance * labelCurvature));
        var logLikelihood = shape * (Math.Log(shape) + logSize - mode) - labelCurvature - SpecialFunctions.GammaLn(shape);
        var priorPenalty = (mode - mean) * (mode - mean) / (2 * variance);
        return logLikelihood - priorPenalty - Math.Log(1 + variance * labelCurvature) / 2;
    }

    /// <summary>Fills in E(size) and E(size²) / E(size)², for as many units as the spans hold.</summary>
    public void Predict(Span<double> means, Span<double> squareRatios)
    {
        // The variances borrow the second span until the ratios replace them.
        var variances = squareRatios;
        TensorPrimitives.Min(_field.Variance.AsSpan(0, means.Length), LargestVariance, variances);

        // The mean of a log-normal is exp(mean + variance / 2).
        TensorPrimitives.MultiplyAdd(variances, 0.5, _field.Mean.AsSpan(0, means.Length), means);
        TensorPrimitives.Clamp(means, -LargestLogSize, LargestLogSize, means);
        TensorPrimitives.Exp(means, means);

        // The ratio is exp(variance) × (1 + 1 / shape).
        TensorPrimitives.Exp(variances, squareRatios);
        for (var unit = 0; unit < squareRatios.Length; unit++)
        {
            squareRatios[unit] += squareRatios[unit] / _shapes[unit];
        }
    }
}
