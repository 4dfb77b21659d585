namespace Roostcount.Measurement.DayModel;

/// <summary>The features of every unit, and the knots between which its date lies.</summary>
/// <param name="Columns">By feature, then by unit.</param>
/// <param name="Scale">The median positive count, or 1.</param>
/// <param name="Fallback">
/// Weights for the part of doubt that does not trust the model: capped g, plus a little for every unit.
/// </param>
/// <param name="Year">The knots of the curve that all years share; null without dates.</param>
/// <param name="Date">The knots of the curve in which each year differs; null without dates.</param>
internal sealed record UnitFeatures(double[][] Columns, double Scale, double[] Fallback, Knots? Year, Knots? Date)
{
    public static readonly int Count = Enum.GetValues<Feature>().Length;

    // These constants are judgements, with no trial on record. If they change, the prior must be fitted again.

    // The percentiles of g from which it is huge, is capped, and is extreme. The largest counts are mostly rain.
    private const int HugePercentile = 75;
    private const int CapPercentile = 90;
    private const int ExtremePercentile = 95;

    // A unit's level is log(1 + 3 × its capped g over the median).
    private const double LevelGain = 3;

    // The fallback weight of a unit in which the detector saw nothing, as a share of the median count.
    private const double FallbackFloor = 0.3;

    // Each version of the detector counts this much of the one after it.
    private const double OlderWorth = 0.8;

    public int Units => Fallback.Length;

    public double[] this[Feature feature] => Columns[(int)feature];

    public static UnitFeatures Of(DetectorCounts counts)
    {
        var pooled = Enumerable.Range(0, counts.Units).Select(unit => Pool(counts, unit)).ToArray();
        var sortedLogs = pooled.Where(unit => unit.Seen > 0).Select(unit => unit.LogCount).Order().DefaultIfEmpty().ToArray();
        var median = sortedLogs[sortedLogs.Length / 2];
        var huge = Percentile(sortedLogs, HugePercentile);
        var cap = Percentile(sortedLogs, CapPercentile);
        var extreme = Percentile(sortedLogs, ExtremePercentile);

        double[][] columns = [.. Enumerable.Range(0, Count).Select(_ => new double[counts.Units])];
        var features = new UnitFeatures(columns, Math.Exp(median), Fallback: new double[counts.Units], Year: null, Date: null);
        var level = new double[counts.Units];
        for (var unit = 0; unit < counts.Units; unit++)
        {
            var (seen, logCount, spread) = pooled[unit];
            features[Feature.Constant][unit] = 1;
            if (seen > 0)
            {
                var capped = Math.Exp(Math.Min(logCount, cap) - median);
                level[unit] = seen * Math.Log(1 + LevelGain * capped);
                features.Fallback[unit] = FallbackFloor + capped;
                features[Feature.Doubted][unit] = 1 - seen;
                features[Feature.Size][unit] = logCount - median;
                features[Feature.Huge][unit] = Math.Max(0, logCount - huge);
                features[Feature.Extreme][unit] = Math.Max(0, logCount - extreme);
                features[Feature.Disagreement][unit] = spread;
            }
            else
            {
                features.Fallback[unit] = FallbackFloor;
                features[Feature.Unseen][unit] = 1;
            }
        }

        return counts.Dates is { Length: > 0 } dates
            ? SeasonFeatures.AddTo(features, dates, level, [.. counts.Counts.Select(count => count is not null)])
            : features;
    }

    /// <summary>Only these units, in this order.</summary>
    public UnitFeatures Take(int[] units) =>
        new(
            [.. Columns.Select(column => units.Select(unit => column[unit]).ToArray())],
            Scale,
            [.. units.Select(unit => Fallback[unit])],
            Year?.Take(units),
            Date?.Take(units)
        );

    private static double Percentile(double[] sorted, int percent) => sorted[(long)sorted.Length * percent / 100];

    /// <summary>
    /// Pools the detector's versions, later ones counting more. Gives the share of them that saw something in a unit, and the
    /// mean and standard deviation of their log g.
    /// </summary>
    private static (double Seen, double LogCount, double Spread) Pool(DetectorCounts counts, int unit)
    {
        var allWorth = 0.0;
        var seenWorth = 0.0;
        var sum = 0.0;
        var squares = 0.0;
        var worth = 1.0;
        for (var version = counts; version is not null; version = version.Earlier)
        {
            var count = version[unit];
            allWorth += count is null ? 0 : worth;
            if (count > 0)
            {
                var log = Math.Log(count.Value);
                seenWorth += worth;
                sum += worth * log;
                squares += worth * log * log;
            }

            worth *= OlderWorth;
        }

        if (seenWorth == 0)
        {
            return (0, 0, 0);
        }

        var variance = squares / seenWorth - sum * sum / (seenWorth * seenWorth);
        return (seenWorth / allWorth, sum / seenWorth, Math.Sqrt(Math.Max(0, variance)));
    }
}
