using System.Numerics.Tensors;

namespace Roostcount.Measurement.DayModel;

/// <summary>
/// A linear predictor with Gaussian weights, and its mean and variance at every unit. One label is one rank-one update.
/// </summary>
internal sealed class LatentField
{
    // Units are updated in blocks that stay in the fastest cache through all the passes.
    private const int UnitsAtOnce = 1024;

    // Knots further apart than so many of a curve's lengths are taken as independent. Their correlation is under 2e-8.
    private const double LongestReach = 6;

    private readonly UnitFeatures _features;

    // The weights are those of the features, and then those of each curve's knots, from its offset on.
    private readonly List<(Knots Knots, int Offset)> _curves = [];
    private readonly double[][] _covariance;

    // Work space: the covariance of each weight with the unit that was labelled, and one value for each unit.
    private readonly double[] _gain;
    private readonly double[] _scratch;

    public LatentField(UnitFeatures features, FieldPrior prior)
    {
        _features = features;
        Mean = new double[features.Units];
        Variance = new double[features.Units];
        _scratch = new double[features.Units];
        var curves = new[]
        {
            (Knots: features.Year, Spread: prior.YearSpread, Days: prior.YearDays),
            (Knots: features.Date, Spread: prior.DateSpread, Days: prior.DateDays),
        }
            .Where(curve => curve.Knots is not null && curve.Spread > 0)
            .ToList();
        _gain = new double[UnitFeatures.Count + curves.Sum(curve => curve.Knots!.Days.Length)];
        _covariance = [.. _gain.Select(_ => new double[_gain.Length])];
        for (var feature = 0; feature < UnitFeatures.Count; feature++)
        {
            _covariance[feature][feature] = prior.Spreads[feature] * prior.Spreads[feature];
            TensorPrimitives.MultiplyAdd(features.Columns[feature], prior.Means[feature], Mean, Mean);
            TensorPrimitives.Multiply(features.Columns[feature], prior.Spreads[feature], _scratch);
            TensorPrimitives.MultiplyAdd(_scratch, _scratch, Variance, Variance);
        }

        curves.ForEach(curve => AddCurve(curve.Knots!, curve.Spread, curve.Days));
    }

    public double[] Mean { get; }

    public double[] Variance { get; }

    /// <summary>Learns one label, by a step of assumed-density filtering.</summary>
    /// <param name="slope">The derivative of the label's log evidence with respect to the unit's mean.</param>
    /// <param name="curvature">Its second derivative, negated.</param>
    public void Observe(int unit, double slope, double curvature)
    {
        Array.Clear(_gain);
        for (var feature = 0; feature < UnitFeatures.Count; feature++)
        {
            AddScaled(_covariance[feature], _features.Columns[feature][unit], _gain);
        }

        foreach (var (knots, offset) in _curves)
        {
            var (first, second, share) = knots.Places[unit];
            AddScaled(_covariance[offset + first], 1 - share, _gain);
            AddScaled(_covariance[offset + second], share, _gain);
        }

        for (var weight = 0; weight < _gain.Length; weight++)
        {
            AddScaled(_gain, -curvature * _gain[weight], _covariance[weight]);
        }

        for (var start = 0; start < Mean.Length; start += UnitsAtOnce)
        {
            MoveUnits(start..Math.Min(start + UnitsAtOnce, Mean.Length), slope, curvature);
        }
    }

    /// <summary>Moves some units by their covariance with the one that was labelled.</summary>
    private void MoveUnits(Range units, double slope, double curvature)
    {
        var covariances = _scratch.AsSpan(0, units.End.Value - units.Start.Value);
        covariances.Clear();
        for (var feature = 0; feature < UnitFeatures.Count; feature++)
        {
            AddScaled(_features.Columns[feature].AsSpan(units), _gain[feature], covariances);
        }

        foreach (var (knots, offset) in _curves)
        {
            var gain = _gain.AsSpan(offset);
            var places = knots.Places.AsSpan(units);
            for (var other = 0; other < covariances.Length; other++)
            {
                var (first, second, share) = places[other];
                covariances[other] += gain[first] + share * (gain[second] - gain[first]);
            }
        }

        AddScaled(covariances, slope, Mean.AsSpan(units));
        TensorPrimitives.Multiply(covariances, covariances, covariances);
        AddScaled(covariances, -curvature, Variance.AsSpan(units));
    }

    private static void AddScaled(ReadOnlySpan<double> values, double scale, Span<double> into)
    {
        if (scale != 0)
        {
            TensorPrimitives.MultiplyAdd(values, scale, into, into);
        }
    }

    /// <summary>Adds the prior of a smooth curve: a Gaussian process that takes about so many days to change.</summary>
    private void AddCurve(Knots knots, double spread, double days)
    {
        var offset = UnitFeatures.Count + _curves.Sum(curve => curve.Knots.Days.Length);
        _curves.Add((knots, offset));
        var variance = spread * spread;
        for (var one = 0; one < knots.Days.Length; one++)
        {
            for (var other = 0; other <= one; other++)
            {
                var distance = knots.Distance(one, other) / days;
                var covariance = distance > LongestReach ? 0 : variance * Math.Exp(-distance * distance / 2);
                _covariance[offset + one][offset + other] = covariance;
                _covariance[offset + other][offset + one] = covariance;
            }
        }

        // A unit between two knots is a blend of them, and so varies a little less than either.
        for (var unit = 0; unit < Variance.Length; unit++)
        {
            var (first, second, share) = knots.Places[unit];
            Variance[unit] += variance - 2 * share * (1 - share) * (variance - _covariance[offset + first][offset + second]);
        }
    }
}
