using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>By when the shares of a survey's total had passed. Its units are days in a row. See docs/findings.md.</summary>
internal sealed class SeasonCourse
{
    // How much of the allowance for one more large day goes into the variance of a date.
    // Chosen on simulated surveys of KAPX, KCLE, KGRB and KMKX.
    private const double StepShare = 0.5;

    // A running sum that falls short by less than this share has arrived, but for rounding.
    private const double RoundingShare = 1e-12;

    private readonly Func<Predicate<int>?, Estimate> _estimateOf;
    private readonly bool[] _isCounted;
    private readonly double _confidence;
    private readonly Estimate _whole;

    // For each unit, the estimate of all units up to and including it.
    private readonly Estimate[] _upTo;

    /// <param name="isCounted">Whether each unit's f is in the estimate.</param>
    public SeasonCourse(ISample sample, bool[] isCounted, double confidence)
        : this(sample.Estimate, isCounted, confidence) { }

    /// <param name="estimateOf">Gives the total of some units, or with null of all.</param>
    public SeasonCourse(Func<Predicate<int>?, Estimate> estimateOf, bool[] isCounted, double confidence)
    {
        _estimateOf = estimateOf;
        _isCounted = isCounted;
        _confidence = confidence;
        _whole = estimateOf(null);
        _upTo = [.. isCounted.Select((_, last) => estimateOf(unit => unit <= last))];
        Daily = DailyShares();
    }

    /// <summary>
    /// The part of the total that falls to each unit, as a count of at least 0. Only sums over many units mean anything.
    /// </summary>
    public double[] Daily { get; }

    /// <summary>For each unit, the estimate of all units after it.</summary>
    private Estimate[] After => field ??= [.. _isCounted.Select((_, last) => _estimateOf(unit => unit > last))];

    /// <summary>The first unit at which the running sum reaches that share of the whole.</summary>
    public static int UnitReaching(double share, double[] daily)
    {
        var wanted = share * daily.Sum() * (1 - RoundingShare);
        return Array.FindIndex(RunningSums(daily), passed => passed >= wanted);
    }

    /// <summary>
    /// When a share of the total, from 0 to 1, had passed. The interval holds the units at which
    /// (1 − share) × before − share × after may be zero. That is linear in the design's sums, so it has a variance of its own,
    /// as in Woodruff (1952).
    /// </summary>
    public Passage PassageOf(double share)
    {
        var unit = UnitReaching(share, Daily);
        if (_whole.IsExact)
        {
            return new(unit, unit, unit);
        }

        if (_whole.IntervalAt(_confidence) is null)
        {
            return new(unit, null, null);
        }

        var z = Normal.InvCDF(0, 1, (1 + _confidence) / 2);
        var excess = Array.ConvertAll(RunningSums(Daily), passed => passed - share * _whole.Total);
        var margin = _upTo
            .Zip(After, (before, after) => z * double.Hypot((1 - share) * Deviation(before), share * Deviation(after)))
            .ToArray();
        var units = Enumerable.Range(0, Daily.Length).ToList();
        var earliest = units.FindIndex(at => excess[at] >= -margin[at]);
        var latest = units.FindLastIndex(at => excess[at] < margin[at]) + 1;
        return new(unit, Math.Min(earliest, unit), Math.Clamp(latest, unit, Daily.Length - 1));

        static double Deviation(Estimate part) => part.IsExact ? 0 : Math.Sqrt(part.Variance + StepShare * part.StepSquared);
    }

    private static double[] RunningSums(double[] values)
    {
        var sums = new double[values.Length];
        var sum = 0.0;
        for (var unit = 0; unit < values.Length; unit++)
        {
            sum += values[unit];
            sums[unit] = sum;
        }

        return sums;
    }

    private double[] DailyShares()
    {
        var rest = _whole.Total - _whole.Confirmed;
        var restUpTo = Array.ConvertAll(_upTo, part => Math.Clamp(part.Unbiased - part.Confirmed, 0, rest));
        restUpTo[^1] = rest;

        // The running estimate of what is not confirmed may dip, which would give a day fewer than no birds.
        // So it is put midway between its highest value so far and its lowest to come.
        var highestSoFar = new double[restUpTo.Length];
        var highest = 0.0;
        for (var unit = 0; unit < restUpTo.Length; unit++)
        {
            highest = Math.Max(highest, restUpTo[unit]);
            highestSoFar[unit] = highest;
        }

        var passed = new double[restUpTo.Length];
        var lowest = rest;
        for (var unit = restUpTo.Length - 1; unit >= 0; unit--)
        {
            lowest = Math.Min(lowest, restUpTo[unit]);
            passed[unit] = (highestSoFar[unit] + lowest) / 2 + _upTo[unit].Confirmed;
        }

        return [.. passed.Select((sum, unit) => Math.Max(0, sum - (unit == 0 ? 0 : passed[unit - 1])))];
    }
}
