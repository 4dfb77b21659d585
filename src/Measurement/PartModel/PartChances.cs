using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Roostcount.Measurement.PartModel;

/// <summary>
/// Corrects the detector's probabilities: a logistic model on top of its logit, with a curve over the year. The weights are
/// Gaussian, and each part of a labelled unit moves them by one step of assumed-density filtering.
/// </summary>
internal sealed class PartChances
{
    // The weights are those of the features, and from this index on those of the curve's knots.
    private const int FirstKnot = PartFeatures.Count;

    // To save time, a part teaches nothing if its chance is below this both before and after the label.
    private const double NegligibleChance = 1e-3;

    // The prior below was chosen with the planned design, on simulated surveys of KAPX, KCLE, KGRB and KMKX.

    // The standard deviation of the curve over the year, in logits, and about how many days it takes to change.
    private const double YearSpread = 1;
    private const double YearDays = 15;

    // The mean and standard deviation of each feature's weight, in the order of PartFeatures. Only the last mean is not 0:
    // in quiet weeks, fewer parts are real than the detector says. All else is left to the labels.
    private static readonly double[] Means = [0, 0, 0, 0, 0.8];
    private static readonly double[] Spreads = [0.7, 0.15, 0.2, 0.5, 0.3];

    // What each step of clutter adds to those means: fewer parts are real, and the real ones are smaller.
    private static readonly double[] ClutterStep = [-1.5, 0, -0.9, 0, 0];

    private readonly PartFeatures _features;
    private readonly double[] _weights;
    private readonly double[][] _covariance;

    /// <param name="clutter">How many steps more cluttered the place is taken to be than the detector believes.</param>
    public PartChances(PartFeatures features, int clutter)
    {
        _features = features;
        _weights = [.. Means.Zip(ClutterStep, (mean, step) => mean + clutter * step), .. new double[features.Year.Days.Length]];
        _covariance = [.. _weights.Select((_, one) => _weights.Select((_, other) => PriorCovariance(one, other)).ToArray())];
    }

    private PartChances(PartFeatures features, double[] weights)
    {
        _features = features;
        _weights = weights;
        _covariance = [];
    }

    /// <summary>The model whose weights are the mean of these models'. It cannot learn.</summary>
    /// <param name="shares">One for each model. They sum to 1.</param>
    public static PartChances Blend(PartChances[] models, double[] shares)
    {
        var weights = new double[models[0]._weights.Length];
        foreach (var (model, share) in models.Zip(shares))
        {
            TensorPrimitives.MultiplyAdd(model._weights, share, weights, weights);
        }

        return new(models[0]._features, weights);
    }

    /// <summary>The chance that a part is real, as the labels so far have corrected it.</summary>
    public double Of(int unit, DescribedPart part) => SpecialFunctions.Logistic(part.Logit + Combine(_weights, unit, part));

    /// <summary>Learns what a unit's label says of each of its parts.</summary>
    /// <param name="before">Each part's chance, as it was used to read the label.</param>
    /// <param name="after">Its chance given the label.</param>
    public void Learn(int unit, double[] before, double[] after)
    {
        foreach (var (index, part) in _features.Parts[unit].Index())
        {
            if (Math.Max(before[index], after[index]) >= NegligibleChance)
            {
                // The unit's earlier parts have moved the weights, so the label's evidence is applied to the chance as it is now.
                var now = Of(unit, part);
                var real = now * after[index] * (1 - before[index]);
                var unreal = (1 - now) * Math.Max(0, 1 - after[index]) * before[index];
                var outcome = real + unreal > 0 ? real / (real + unreal) : now;
                Observe(unit, part, now, outcome);
            }
        }
    }

    /// <param name="outcome">The chance that the part is real given the label, from 0 to 1.</param>
    private void Observe(int unit, DescribedPart part, double chance, double outcome)
    {
        var gain = Array.ConvertAll(_covariance, row => Combine(row, unit, part));
        var variance = Combine(gain, unit, part);
        var curvature = chance * (1 - chance);
        TensorPrimitives.MultiplyAdd(gain, (outcome - chance) / (1 + variance * curvature), _weights, _weights);

        // An outcome that is itself in doubt teaches less.
        var information = Math.Max(0, curvature - outcome * (1 - outcome));
        var shrinkage = information / (1 + variance * information);
        for (var weight = 0; weight < gain.Length; weight++)
        {
            TensorPrimitives.MultiplyAdd(gain, -shrinkage * gain[weight], _covariance[weight], _covariance[weight]);
        }
    }

    /// <summary>The sum of a part's features, each times its weight, plus the curve at its unit's time of year.</summary>
    private double Combine(double[] weights, int unit, DescribedPart part)
    {
        var (first, second, share) = _features.Year.Places[unit];
        var sum = double.Lerp(weights[FirstKnot + first], weights[FirstKnot + second], share);
        for (var feature = 0; feature < PartFeatures.Count; feature++)
        {
            sum += weights[feature] * part.Features[feature];
        }

        return sum;
    }

    private double PriorCovariance(int one, int other)
    {
        if (one < FirstKnot || other < FirstKnot)
        {
            return one == other ? Spreads[one] * Spreads[one] : 0;
        }

        var distance = _features.Year.Distance(one - FirstKnot, other - FirstKnot) / YearDays;
        return YearSpread * YearSpread * Math.Exp(-distance * distance / 2);
    }
}
