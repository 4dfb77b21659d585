namespace Roostcount.Measurement.DayModel;

/// <summary>What the day model knows of a unit before its label. Counts are taken over their median, so there is no scale.</summary>
internal enum Feature
{
    Constant,

    /// <summary>No version of the detector saw anything.</summary>
    Unseen,

    /// <summary>The share of its versions that saw nothing, where another did.</summary>
    Doubted,

    /// <summary>log g.</summary>
    Size,

    /// <summary>How far log g passes the upper quartile. Huge counts are mostly rain.</summary>
    Huge,

    /// <summary>How far log g passes its 95th percentile.</summary>
    Extreme,

    /// <summary>The spread of log g among the versions.</summary>
    Disagreement,

    /// <summary>Capped log g on the days just before and after.</summary>
    Neighbours,

    /// <summary>The same over the surrounding weeks.</summary>
    Weeks,

    /// <summary>The same at this time of year, over all years.</summary>
    TimeOfYear,

    /// <summary>Months from where the detector's counts peak.</summary>
    FromPeak,

    /// <summary>How far log g stands above the surrounding weeks.</summary>
    Spike,

    /// <summary><see cref="TimeOfYear"/>, for unseen units.</summary>
    UnseenInSeason,

    /// <summary><see cref="TimeOfYear"/> times <see cref="Size"/>: in season, a large count is more believable.</summary>
    SizeInSeason,
}

/// <summary>The features of every unit, and the knots between which its date lies.</summary>
/// <param name="Columns">By feature, then by unit.</param>
/// <param name="Scale">The median positive count, or 1.</param>
/// <param name="Fallback">Weights for the part of q that does not trust the model: capped g, plus a little for every unit.</param>
internal sealed record UnitFeatures(double[][] Columns, double Scale, double[] Fallback, Knots? Year, Knots? Date)
{
    public static readonly int Count = Enum.GetValues<Feature>().Length;

    public int Units => Fallback.Length;

    public double[] this[Feature feature] => Columns[(int)feature];

    public static UnitFeatures Of(DetectorCounts counts)
    {
        double[][] columns = [.. Enumerable.Range(0, Count).Select(_ => new double[counts.Units])];
        var (size, seen) = (columns[(int)Feature.Size], new double[counts.Units]);
        Array.Fill(columns[(int)Feature.Constant], 1);
        for (var unit = 0; unit < counts.Units; unit++)
        {
            (seen[unit], size[unit], columns[(int)Feature.Disagreement][unit]) = Pool(counts, unit);
        }

        var sizes = size.Where((_, unit) => seen[unit] > 0).Order().DefaultIfEmpty().ToArray();
        var (median, quartile, cap) = (sizes[sizes.Length / 2], sizes[sizes.Length * 3 / 4], sizes[sizes.Length * 9 / 10]);
        var (level, fallback) = (new double[counts.Units], new double[counts.Units]);
        for (var unit = 0; unit < counts.Units; unit++)
        {
            var capped = seen[unit] > 0 ? Math.Exp(Math.Min(size[unit], cap) - median) : 0;
            (level[unit], fallback[unit]) = (seen[unit] * Math.Log(1 + 3 * capped), 0.3 + capped);
            columns[(int)Feature.Unseen][unit] = seen[unit] > 0 ? 0 : 1;
            columns[(int)Feature.Doubted][unit] = seen[unit] > 0 ? 1 - seen[unit] : 0;
            columns[(int)Feature.Huge][unit] = seen[unit] > 0 ? Math.Max(0, size[unit] - quartile) : 0;
            columns[(int)Feature.Extreme][unit] = seen[unit] > 0 ? Math.Max(0, size[unit] - sizes[sizes.Length * 19 / 20]) : 0;
            size[unit] = seen[unit] > 0 ? size[unit] - median : 0;
        }

        var features = new UnitFeatures(columns, Math.Exp(median), fallback, null, null);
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

    /// <summary>Over the detector's versions, later ones counting more: the share that saw something, and the mean and spread of their log g.</summary>
    private static (double Seen, double LogCount, double Spread) Pool(DetectorCounts counts, int unit)
    {
        const double OlderWorth = 0.8;
        double all = 0,
            seen = 0,
            sum = 0,
            squares = 0,
            worth = 1;
        for (var version = counts; version is not null; version = version.Earlier, worth *= OlderWorth)
        {
            all += version[unit] is null ? 0 : worth;
            if (version[unit] is > 0 and var count)
            {
                var log = Math.Log(count);
                (seen, sum, squares) = (seen + worth, sum + worth * log, squares + worth * log * log);
            }
        }

        return seen == 0
            ? (0, 0, 0)
            : (seen / all, sum / seen, Math.Sqrt(Math.Max(0, squares / seen - sum * sum / (seen * seen))));
    }
}
