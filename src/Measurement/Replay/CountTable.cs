namespace Roostcount.Measurement.Replay;

/// <summary>Units whose truth is known, with the detector as it stood after so many labels.</summary>
public sealed class CountTable
{
    // Dates further apart than a month are taken to be of different seasons. This is a convention.
    private const int SeasonGapDays = 30;

    /// <summary>Makes a table. Every list is by unit.</summary>
    /// <param name="detectors">At least one: the number of labels that it was trained on, and its counts.</param>
    /// <param name="dates">Null if the units have none.</param>
    public CountTable(
        string name,
        IReadOnlyList<double> truth,
        IEnumerable<(int Labels, double[] Counts)> detectors,
        IReadOnlyList<DateOnly>? dates = null
    )
    {
        List<(int Labels, DetectorCounts Counts)> versions = [];
        foreach (var (labels, counts) in detectors.OrderBy(detector => detector.Labels))
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, truth.Count, nameof(detectors));
            var known = counts.Select(count => (double?)count);
            var version = versions.Count == 0 ? new DetectorCounts(known, dates) : versions[^1].Counts.Retrained(known);
            versions.Add((labels, version));
        }

        ArgumentOutOfRangeException.ThrowIfZero(versions.Count * truth.Count, nameof(detectors));
        Name = name;
        Truth = truth;
        Detectors = versions;
        Dates = dates;
    }

    /// <summary>What to call it in results.</summary>
    public string Name { get; }

    /// <summary>f: each unit's true count.</summary>
    public IReadOnlyList<double> Truth { get; }

    /// <summary>Each unit's date; null if the units have none.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; }

    /// <summary>Each version of the detector, in rising order of the labels that it was trained on.</summary>
    internal IReadOnlyList<(int Labels, DetectorCounts Counts)> Detectors { get; }

    /// <summary>The table with its first detector alone.</summary>
    public CountTable WithFirstDetector() => Subtable(Name, [.. Enumerable.Range(0, Truth.Count)], detectors: 1);

    /// <summary>
    /// Each run of dates as a table of its own, in date order, of a year at most. Empty if the units have no dates.
    /// </summary>
    public IReadOnlyList<CountTable> Seasons()
    {
        if (Dates is not { } dates)
        {
            return [];
        }

        List<List<int>> runs = [];
        foreach (var unit in Enumerable.Range(0, dates.Count).OrderBy(unit => dates[unit]))
        {
            if (runs.Count == 0 || StartsNewSeason(dates[unit], runs[^1]))
            {
                runs.Add([]);
            }

            runs[^1].Add(unit);
        }

        return [.. runs.Select(run => Subtable($"{Name} {dates[run[0]]:O}", run, Detectors.Count))];

        bool StartsNewSeason(DateOnly date, List<int> run) =>
            date > dates[run[^1]].AddDays(SeasonGapDays) || date >= dates[run[0]].AddYears(1);
    }

    /// <summary>The latest detector that was trained on fewer labels than the draw's number, or else the first.</summary>
    internal DetectorCounts DetectorFor(int draw)
    {
        var index = Detectors.Count - 1;
        while (index > 0 && Detectors[index].Labels >= draw)
        {
            index--;
        }

        return Detectors[index].Counts;
    }

    private CountTable Subtable(string name, List<int> units, int detectors) =>
        new(
            name,
            units.ConvertAll(unit => Truth[unit]),
            Detectors
                .Take(detectors)
                .Select(detector => (detector.Labels, units.Select(unit => detector.Counts[unit]!.Value).ToArray())),
            Dates is null ? null : units.ConvertAll(unit => Dates[unit])
        );
}
