using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Studies;

namespace Roostcount.Measurement.Findings;

/// <summary>
/// Lays a total out over its units and places. What is confirmed stays where it was seen, and the rest goes by what is expected of
/// the units without a label. So a draw's surprise counts once in its own week and place, and the total stays as it is.
/// See docs/findings.md.
/// </summary>
internal sealed class Spread
{
    // These shape only the intervals. They were chosen for coverage on simulated surveys of KAPX, KCLE, KGRB and KMKX.
    // Besides its share of the total's variance, a part has one of its own: this much of the total's, by its share of the doubt.
    public static double OwnVarianceOfUnits = 0.3;
    public static double OwnVarianceOfPlace = 0.3;

    // A part may hold the whole of a missed roost, so its squared step shrinks only as this power of its share of the doubt.
    public static double StepPower = 0.7;

    // So that a unit of which nothing is expected still has a share and an interval.
    private const double Negligible = 1e-9;

    private readonly DayShare[] _units;
    private readonly double[] _expectedShares;
    private readonly double[] _doubtShares;

    /// <param name="units">Of each, only what is confirmed and expected and the model's variance are read.</param>
    public Spread(Estimate whole, DayShare[] units)
    {
        Whole = whole;
        _units = units;
        _expectedShares = SharesOfOpen(unit => unit.Expected - unit.Confirmed);
        _doubtShares = SharesOfOpen(unit => unit.ModelVariance);
    }

    public Estimate Whole { get; }

    private double Unconfirmed => Whole.Total - Whole.Confirmed;

    /// <param name="labels">By unit; null where there is none.</param>
    /// <param name="isCounted">Whether each unit's f is in the estimate.</param>
    public static Spread Of(ISample sample, double?[] labels, bool[] isCounted)
    {
        return new(sample.Estimate(), [.. labels.Select(ShareOf)]);

        DayShare ShareOf(double? label, int unit)
        {
            if (label is { } count)
            {
                var unbiased = sample.Estimate(other => other == unit).Unbiased;
                return new(unbiased, count, 0, 0, 0, count);
            }

            return isCounted[unit] && sample.Expect(unit) is var guess ? new(0, 0, 0, guess.Variance, 1, guess.Mean) : default;
        }
    }

    /// <summary>The total of some units, or of all if the subset is null.</summary>
    public Estimate Estimate(Predicate<int>? subset) => subset is null ? Whole : Of(FactorsOf(subset), OwnVarianceOfUnits);

    /// <summary>The total of a portion of each unit, such as the birds of one place.</summary>
    public Estimate EstimateOf(UnitFactors factors) => Of(factors, OwnVarianceOfPlace);

    /// <summary>
    /// The unit that over half of an uncertain part comes from, by its own count and the part's share of its surprise; or null.
    /// </summary>
    public int? UnitBehind(UnitFactors factors)
    {
        var part = EstimateOf(factors);
        var share = Sum(_expectedShares, factors.OfPrediction);
        var (unit, most) = _units.Select(Influence).Index().MaxBy(one => one.Item);
        return !part.IsExact && most > part.Total / 2 ? unit : null;

        double Influence(DayShare own, int unit) =>
            own.Confirmed * factors.OfLabel[unit]
            + Unconfirmed * _expectedShares[unit] * factors.OfPrediction[unit]
            + share * Math.Clamp(own.Unlabelled == 0 ? own.Unbiased - own.Confirmed : 0, 0, Unconfirmed);
    }

    /// <inheritdoc cref="UnitBehind(UnitFactors)"/>
    public int? UnitBehind(Predicate<int> subset) => UnitBehind(FactorsOf(subset));

    private static double Sum(double[] shares, double[] factors) => shares.Zip(factors, (share, factor) => share * factor).Sum();

    private UnitFactors FactorsOf(Predicate<int> subset) => UnitFactors.Weighted([.. _units.Select((_, unit) => subset(unit) ? 1.0 : 0)]);

    private Estimate Of(UnitFactors factors, double ownVariance)
    {
        var confirmed = _units.Zip(factors.OfLabel, (unit, factor) => unit.Confirmed * factor).Sum();
        var unlabelled = _units.Zip(factors.OfVariance, (unit, factor) => factor > 0 ? unit.Unlabelled : 0).Sum();
        var share = Sum(_expectedShares, factors.OfPrediction);
        var doubt = Math.Min(1, Sum(_doubtShares, factors.OfVariance));
        var own = ownVariance * (Whole.Variance + Whole.StepSquared) * doubt * (1 - doubt);
        var variance = share * share * Whole.Variance + own;
        var modelVariance = Whole.ModelVariance * Math.Pow(doubt, StepPower);
        return new(confirmed + Unconfirmed * share, confirmed, variance, modelVariance, Whole.Draws, unlabelled);
    }

    private double[] SharesOfOpen(Func<DayShare, double> size)
    {
        var sizes = Array.ConvertAll(_units, unit => unit.Unlabelled > 0 ? Math.Max(size(unit), Negligible) : 0);
        var sum = sizes.Sum();
        return Array.ConvertAll(sizes, own => own > 0 ? own / sum : 0);
    }
}
