using System.Numerics.Tensors;

namespace Roostcount.Measurement.DayModel;

/// <summary>A linear predictor with Gaussian weights, and its mean and variance at every unit. One label is one rank-one update.</summary>
internal sealed class LatentField
{
    // Few enough to stay in the fastest cache through all the passes of an update.
    private const int UnitsAtOnce = 1024;

    private readonly UnitFeatures _features;
    private readonly List<(Knots Knots, int Offset)> _curves = [];
    private readonly double[][] _covariance;
    private readonly double[] _gain;
    private readonly double[] _column;

    public LatentField(UnitFeatures features, FieldPrior prior)
    {
        _features = features;
        (Mean, Variance, _column) = (new double[features.Units], new double[features.Units], new double[features.Units]);
        var curves = new[]
        {
            (Knots: features.Year, Spread: prior.YearSpread, Days: prior.YearDays),
            (Knots: features.Date, Spread: prior.DateSpread, Days: prior.DateDays),
        }
            .Where(curve => curve is { Knots: not null, Spread: > 0 })
            .ToList();
        _gain = new double[UnitFeatures.Count + curves.Sum(curve => curve.Knots!.Days.Length)];
        _covariance = [.. _gain.Select(_ => new double[_gain.Length])];
        for (var feature = 0; feature < UnitFeatures.Count; feature++)
        {
            _covariance[feature][feature] = prior.Spreads[feature] * prior.Spreads[feature];
            TensorPrimitives.MultiplyAdd(features.Columns[feature], prior.Means[feature], Mean, Mean);
            TensorPrimitives.Multiply(features.Columns[feature], prior.Spreads[feature], _column);
            TensorPrimitives.MultiplyAdd(_column, _column, Variance, Variance);
        }

        curves.ForEach(curve => AddCurve(curve.Knots!, curve.Spread, curve.Days));
    }

    public double[] Mean { get; }

    public double[] Variance { get; }

    /// <summary>Assumed-density filtering, from the first and the negated second derivative of the label's log evidence in the unit's mean.</summary>
    public void Observe(int unit, double slope, double curvature)
    {
        Array.Clear(_gain);
        for (var feature = 0; feature < UnitFeatures.Count; feature++)
        {
            Add(_covariance[feature], _features.Columns[feature][unit], _gain);
        }

        foreach (var (knots, offset) in _curves)
        {
            var (first, second, share) = knots.Places[unit];
            Add(_covariance[offset + first], 1 - share, _gain);
            Add(_covariance[offset + second], share, _gain);
        }

        for (var weight = 0; weight < _gain.Length; weight++)
        {
            Add(_gain, -curvature * _gain[weight], _covariance[weight]);
        }

        for (var start = 0; start < Mean.Length; start += UnitsAtOnce)
        {
            Spread(start..Math.Min(start + UnitsAtOnce, Mean.Length), slope, curvature);
        }
    }

    /// <summary>Moves some units by their covariance with the one that was labelled.</summary>
    private void Spread(Range units, double slope, double curvature)
    {
        var column = _column.AsSpan(0, units.End.Value - units.Start.Value);
        column.Clear();
        for (var feature = 0; feature < UnitFeatures.Count; feature++)
        {
            Add(_features.Columns[feature].AsSpan(units), _gain[feature], column);
        }

        foreach (var (knots, offset) in _curves)
        {
            var gain = _gain.AsSpan(offset);
            var places = knots.Places.AsSpan(units);
            for (var other = 0; other < column.Length; other++)
            {
                var (first, second, share) = places[other];
                column[other] += gain[first] + share * (gain[second] - gain[first]);
            }
        }

        Add(column, slope, Mean.AsSpan(units));
        TensorPrimitives.Multiply(column, column, column);
        Add(column, -curvature, Variance.AsSpan(units));
    }

    private static void Add(ReadOnlySpan<double> values, double scale, Span<double> into)
    {
        if (scale != 0)
        {
            TensorPrimitives.MultiplyAdd(values, scale, into, into);
        }
    }

    private void AddCurve(Knots knots, double spread, double days)
    {
        var offset = UnitFeatures.Count + _curves.Sum(curve => curve.Knots.Days.Length);
        _curves.Add((knots, offset));
        for (var one = 0; one < knots.Days.Length; one++)
        {
            for (var other = 0; other <= one; other++)
            {
                var distance = knots.Distance(one, other) / days;
                _covariance[offset + one][offset + other] = _covariance[offset + other][offset + one] =
                    distance > 6 ? 0 : spread * spread * Math.Exp(-distance * distance / 2);
            }
        }

        for (var unit = 0; unit < Variance.Length; unit++)
        {
            var (first, second, share) = knots.Places[unit];
            Variance[unit] +=
                spread * spread - 2 * share * (1 - share) * (spread * spread - _covariance[offset + first][offset + second]);
        }
    }
}
