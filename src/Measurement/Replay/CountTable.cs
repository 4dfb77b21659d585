namespace Roostcount.Measurement.Replay;

/// <summary>Units whose truth is known, with the detector as it stood after so many labels.</summary>
public sealed class CountTable
{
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
            versions.Add((labels, versions.Count == 0 ? new DetectorCounts(known, dates) : versions[^1].Counts.Retrained(known)));
        }

        ArgumentOutOfRangeException.ThrowIfZero(versions.Count * truth.Count, nameof(detectors));
        (Name, Truth, Detectors, Dates) = (name, truth, versions, dates);
    }

    /// <summary>What to call it in results.</summary>
    public string Name { get; }

    /// <summary>f.</summary>
    public IReadOnlyList<double> Truth { get; }

    /// <summary>Null if the units have none.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; }

    internal IReadOnlyList<(int Labels, DetectorCounts Counts)> Detectors { get; }

    /// <summary>The table with its first detector alone.</summary>
    public CountTable WithFirstDetector() => Part(Name, [.. Enumerable.Range(0, Truth.Count)], detectors: 1);

    /// <summary>Each run of dates as a table of its own, in date order, of a year at most. Empty if the units have no dates.</summary>
    public IReadOnlyList<CountTable> Seasons()
    {
        List<List<int>> runs = [];
        foreach (var unit in Enumerable.Range(0, Dates?.Count ?? 0).OrderBy(unit => Dates![unit]))
        {
            if (
                runs.Count == 0
                || Dates![unit] > Dates[runs[^1][^1]].AddDays(SeasonGapDays)
                || Dates[unit] >= Dates[runs[^1][0]].AddYears(1)
            )
            {
                runs.Add([]);
            }

            runs[^1].Add(unit);
        }

        return [.. runs.Select(run => Part($"{Name} {Dates![run[0]]:O}", run, Detectors.Count))];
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

    private CountTable Part(string name, List<int> units, int detectors) =>
        new(
            name,
            units.ConvertAll(unit => Truth[unit]),
            Detectors
                .Take(detectors)
                .Select(detector => (detector.Labels, units.Select(unit => detector.Counts[unit]!.Value).ToArray())),
            Dates is null ? null : units.ConvertAll(unit => Dates[unit])
        );
}
