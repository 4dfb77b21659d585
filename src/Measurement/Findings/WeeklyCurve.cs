using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>The highest whole week. Its interval is for the highest, whichever week that really is.</summary>
/// <param name="Earliest">The first unit of the earliest week that may really be the highest.</param>
/// <param name="Latest">The last unit of the latest such week.</param>
internal sealed record Peak(Stretch Week, int Earliest, int Latest);

/// <summary>The mean count over the week around each unit, where units are days in a row. See docs/findings.md.</summary>
internal sealed class WeeklyCurve
{
    private const int Week = 7;

    // A week has a mean only if most of its days are counted.
    private const int LeastCountedInWeek = 4;

    // A day that is not counted is taken to differ from its week's mean by at least this share of it. That is a judgement.
    private const double LeastDailyScatter = 0.5;

    private readonly Func<Predicate<int>?, Estimate> _estimateOf;
    private readonly bool[] _isCounted;
    private readonly double _confidence;
    private readonly Interval? _ofWhole;

    /// <param name="estimateOf">Gives the total of some units, or with null of all.</param>
    /// <param name="isCounted">Whether each unit's f is in the estimate.</param>
    public WeeklyCurve(Func<Predicate<int>?, Estimate> estimateOf, bool[] isCounted, double confidence)
    {
        _estimateOf = estimateOf;
        _isCounted = isCounted;
        _confidence = confidence;
        _ofWhole = estimateOf(null).IntervalAt(confidence);
        Weeks = [.. Enumerable.Range(0, isCounted.Length).Select(WeekAround)];
    }

    /// <summary>For each unit, the week around it; null where too few of those days are counted.</summary>
    public Stretch?[] Weeks { get; }

    /// <summary>Null if no whole week has a mean.</summary>
    public Peak? Peak()
    {
        var weeks = Weeks.OfType<Stretch>().Where(week => week.Last - week.First + 1 == Week).ToList();
        if (weeks.Count == 0)
        {
            return null;
        }

        var peak = weeks.MaxBy(week => week.Mean);
        if (peak.Interval is not { } own)
        {
            return new(peak, weeks[0].First, weeks[^1].Last);
        }

        var intervals = weeks.Select(week => week.Interval).OfType<Interval>().ToList();
        var ofHighest = new Interval(intervals.Max(one => one.Lower), intervals.Max(one => one.Upper));
        var rivals = weeks.FindAll(MayBeHighest);
        return new(peak with { Interval = ofHighest }, rivals[0].First, rivals[^1].Last);

        // The interval of a difference, from the ends that push it that way (Zou and Donner 2008).
        bool MayBeHighest(Stretch week) =>
            week.Interval is not { } other || peak.Mean - week.Mean <= double.Hypot(other.Upper - week.Mean, peak.Mean - own.Lower);
    }

    private Stretch? WeekAround(int middle)
    {
        var first = Math.Max(0, middle - Week / 2);
        var last = Math.Min(_isCounted.Length - 1, middle + Week / 2);
        var counted = Enumerable.Range(first, last - first + 1).Where(unit => _isCounted[unit]).ToList();
        if (counted.Count < LeastCountedInWeek)
        {
            return null;
        }

        var estimate = _estimateOf(unit => unit >= first && unit <= last);
        var mean = estimate.Total / counted.Count;
        if (estimate.IntervalAt(_confidence) is not { } ofSum || (_ofWhole is null && !estimate.IsExact))
        {
            return new(first, last, mean, null);
        }

        var (lower, upper) = ofSum.AtMost(_ofWhole?.Upper);
        var unseen = ReachOfUncounted(counted, last - first + 1, mean);
        var below = double.Hypot(mean - lower / counted.Count, unseen);
        var above = double.Hypot(upper / counted.Count - mean, unseen);
        return new(first, last, mean, new(Math.Max(0, mean - below), mean + above));
    }

    /// <summary>How far a week's mean may lie from that of its counted days, which are taken as a sample of it.</summary>
    private double ReachOfUncounted(List<int> counted, int days, double mean)
    {
        if (counted.Count == days)
        {
            return 0;
        }

        var seen = counted.Select(day => _estimateOf(unit => unit == day).Total).StandardDeviation();
        var scatter = Math.Max(seen, LeastDailyScatter * mean);
        return Normal.InvCDF(0, 1, (1 + _confidence) / 2) * scatter * Math.Sqrt(1.0 / counted.Count - 1.0 / days);
    }
}
