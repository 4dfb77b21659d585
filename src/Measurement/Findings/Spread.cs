using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Studies;

namespace Roostcount.Measurement.Findings;

/// <summary>
/// Lays a total out over its units and places. What is confirmed stays where it was seen. The units without a label get what is
/// expected of them, and any surplus by how much they are in doubt. So a draw's surprise counts once in its own week and place, and the total stays as it is.
/// See docs/findings.md.
/// </summary>
internal sealed class Spread
{
    // These shape only the intervals. They were chosen for coverage on simulated surveys of KAPX, KCLE, KGRB and KMKX.
    // Besides its share of the total's variance, a part has one of its own: this much of the total's, by its share of the doubt.
    private const double OwnVarianceOfUnits = 0.3;
    private const double OwnVarianceOfPlace = 0.6;

    // A place where no track was found may still have had a roost, so it has at least this share of the doubt. That is a judgement.
    private const double LeastDoubtOfPlace = 0.005;

    // So that a unit of which nothing is expected still has a share and an interval.
    private const double Negligible = 1e-9;

    private readonly DayShare[] _units;
    private readonly double[] _doubtShares;

    // By unit, its shares of what is not confirmed. Together they add up to 1.
    private readonly double[] _expectedShares;
    private readonly double[] _surplusShares;

    /// <param name="units">Of each, only what is confirmed and expected and the model's variance are read.</param>
    public Spread(Estimate whole, DayShare[] units)
    {
        Whole = whole;
        _units = units;
        var expected = units.Where(unit => unit.Unlabelled > 0).Sum(ExpectedOf);
        var surplus = Unconfirmed > expected ? 1 - expected / Unconfirmed : 0;
        _expectedShares = ShareAmongOpen(1 - surplus, ExpectedOf);
        _surplusShares = ShareAmongOpen(surplus, unit => Math.Sqrt(unit.ModelVariance));
        _doubtShares = ShareAmongOpen(1, unit => unit.ModelVariance);

        static double ExpectedOf(DayShare unit) => Math.Max(0, unit.Expected - unit.Confirmed);
    }

    public Estimate Whole { get; }

    private double Unconfirmed => Whole.Total - Whole.Confirmed;

    /// <param name="labels">By unit; null where there is none.</param>
    /// <param name="isCounted">Whether each unit's f is in the estimate.</param>
    public static Spread Of(ISample sample, double?[] labels, bool[] isCounted)
    {
        return new(sample.Estimate(), [.. labels.Select(UnitOf)]);

        DayShare UnitOf(double? label, int unit)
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
    public Estimate Estimate(Predicate<int>? subset) => subset is null ? Whole : Of(FactorsOf(subset), OwnVarianceOfUnits, leastDoubt: 0);

    /// <summary>The total of a portion of each unit, such as the birds of one place.</summary>
    public Estimate EstimateOf(UnitFactors factors) => Of(factors, OwnVarianceOfPlace, LeastDoubtOfPlace);

    /// <summary>
    /// The unit that over half of an uncertain part comes from, by its own count and the part's share of its surprise; or null.
    /// </summary>
    public int? UnitBehind(UnitFactors factors)
    {
        var part = EstimateOf(factors);
        var share = ShareOf(factors);
        var (unit, most) = _units.Select(Influence).Index().MaxBy(one => one.Item);
        return !part.IsExact && most > part.Total / 2 ? unit : null;

        double Influence(DayShare own, int unit) =>
            own.Confirmed * factors.OfLabel[unit]
            + Unconfirmed * (_expectedShares[unit] * factors.OfPrediction[unit] + _surplusShares[unit] * factors.OfVariance[unit])
            + share * Math.Clamp(own.Unlabelled == 0 ? own.Unbiased - own.Confirmed : 0, 0, Unconfirmed);
    }

    /// <inheritdoc cref="UnitBehind(UnitFactors)"/>
    public int? UnitBehind(Predicate<int> subset) => UnitBehind(FactorsOf(subset));

    private static double Sum(double[] shares, double[] factors) => shares.Zip(factors, (share, factor) => share * factor).Sum();

    private double ShareOf(UnitFactors factors) => Sum(_expectedShares, factors.OfPrediction) + Sum(_surplusShares, factors.OfVariance);

    private UnitFactors FactorsOf(Predicate<int> subset) => UnitFactors.Weighted([.. _units.Select((_, unit) => subset(unit) ? 1.0 : 0)]);

    private Estimate Of(UnitFactors factors, double ownVariance, double leastDoubt)
    {
        var confirmed = _units.Zip(factors.OfLabel, (unit, factor) => unit.Confirmed * factor).Sum();
        var unlabelled = _units.Zip(factors.OfVariance, (unit, factor) => factor > 0 ? unit.Unlabelled : 0).Sum();
        var share = ShareOf(factors);
        var doubt = Math.Clamp(Sum(_doubtShares, factors.OfVariance), leastDoubt, 1);
        var own = ownVariance * (Whole.Variance + Whole.StepSquared) * doubt * (1 - doubt);
        var variance = share * share * Whole.Variance + own;
        return new(confirmed + Unconfirmed * share, confirmed, variance, doubt * Whole.ModelVariance, Whole.Draws, unlabelled);
    }

    private double[] ShareAmongOpen(double whole, Func<DayShare, double> size)
    {
        var sizes = Array.ConvertAll(_units, unit => unit.Unlabelled > 0 ? Math.Max(size(unit), Negligible) : 0);
        var sum = sizes.Sum();
        return Array.ConvertAll(sizes, own => own > 0 ? whole * own / sum : 0);
    }
}
