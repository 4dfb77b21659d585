using Roostcount.Import.Tables;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;
using Roostcount.Tracking.Counting;

namespace Roostcount.Import.Files;

/// <summary>What one file says of one day.</summary>
/// <param name="File">An index into <see cref="ImportBatch.Files"/>.</param>
internal sealed record Statement(int File, Claim Claim, ImportedFacts Facts);

/// <param name="Description">What it was taken for.</param>
internal sealed record ImportFile(string Path, string Description);

/// <summary>A row that gives nothing.</summary>
/// <param name="Why">In a few words, which are the same for all rows of its kind.</param>
internal sealed record LeftOutRow(string Path, int Line, string Why);

/// <summary>What the files of one import say, by day, before anything is stored.</summary>
internal sealed class ImportBatch(ScanWindow window, CountingSettings? counting = null)
{
    private readonly Dictionary<string, (StationDay Day, StoredScan Scan)> _scans = [];
    private readonly Dictionary<StationDay, DateTimeOffset> _suns = [];

    /// <summary>By which the sweeps of a sweeps_ file are added up.</summary>
    public TiltRule TiltRule { get; } = TiltRule.Of(counting?.Rule ?? default);

    /// <summary>The settings in force.</summary>
    public CountingSettings Counting { get; } = counting ?? new();

    /// <summary>Those that the files' own columns say they were counted with, where they differ.</summary>
    public CountingSettings? CountedWith { get; set; }

    public List<LeftOutRow> LeftOut { get; } = [];

    /// <summary>Boxes that were left out, whose sweeps must go too.</summary>
    public HashSet<(StationDay Day, int Track, DateTimeOffset Time)> LostBoxes { get; } = [];

    /// <summary>How many gates each box covers on its lowest sweep, where a sweeps_ file says.</summary>
    public Dictionary<(StationDay Day, int Track, DateTimeOffset Time), double> Gates { get; } = [];

    public List<ImportFile> Files { get; } = [];

    public Dictionary<StationDay, List<Statement>> Days { get; } = [];

    public List<string> Stations => [.. Days.Keys.Select(day => day.Station).Distinct()];

    /// <summary>What the user should know of how the files were read.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>Adds what the latest of <see cref="Files"/> says of a day.</summary>
    /// <exception cref="InputException">Another of the files contradicts it, so that their order would decide.</exception>
    public void Add(StationDay day, ImportedFacts facts, Claim claim = Claim.Stated)
    {
        if (!Days.TryGetValue(day, out var statements))
        {
            Days[day] = statements = new(1);
        }

        foreach (var other in statements.Where(other => claim == Claim.Stated && other.Claim == Claim.Stated))
        {
            if (Contradiction(other.Facts, facts) is { } fault)
            {
                throw new InputException(
                    $"{Files[^1].Path}: {day} {fault} in another of these files, {Files[other.File].Path}. "
                        + "Import only one, or one after the other so that the later corrects the earlier."
                );
            }
        }

        statements.Add(new(Files.Count - 1, claim, facts));
    }

    public void LeaveOut(Row row, string why) => LeftOut.Add(new(row.Table.Path, row.Line, why));

    /// <summary>Call it once every file has been read.</summary>
    public void Finish()
    {
        foreach (var day in LostBoxes.Select(box => box.Day).Distinct().Where(Days.ContainsKey))
        {
            Days[day] = Days[day]
                .ConvertAll(statement =>
                    statement.Facts.Counts is { } counts
                        ? statement with
                        {
                            Facts = statement.Facts with
                            {
                                Counts = [.. counts.Where(count => !LostBoxes.Contains((day, count.Track, count.Time)))],
                            },
                        }
                        : statement
                );
        }

        Remarks.AddRange(SweepSizes.Doubts(this));
    }

    /// <exception cref="InputException">Most of the scans lie at the other end of the day.</exception>
    public void RequireWithinWindow(Table table, int column)
    {
        const double FarHours = 5;
        var far = table
            .Rows.DistinctBy(row => row[column])
            .ToLookup(row =>
            {
                var (day, scan) = ScanIn(row, column);
                return TimeFromSun(day, scan.Time).TotalHours > FarHours;
            });
        if (far[true].Count() > far[false].Count())
        {
            var other = window.Event == SunEvent.Sunrise ? SunEvent.Sunset : SunEvent.Sunrise;
            throw far[true]
                .First()
                .Fault(
                    $"this scan, like most in the file, is hours from {window.Event.Word()}. If these are roosts at {other.Word()}, "
                        + $"set window.event to {other.Word()}{(other == SunEvent.Sunset ? ", or species to bats" : "")}, in a data folder of their own."
                );
        }
    }

    /// <summary>The scan that a cell names, and the station-day whose sunrise or sunset is nearest to it.</summary>
    public (StationDay Day, StoredScan Scan) ScanIn(Row row, int column)
    {
        var cell = row.Text(column);
        if (!_scans.TryGetValue(cell, out var found))
        {
            var name = ScanName.Parse(cell) is { Time.Year: >= 1991 and < 2200 } parsed
                ? parsed
                : throw row.Fault(column, "is not a scan's name, such as KCLE20150603_094322_V06");
            var station = StationIn(row, column, name.Station);
            var local = station.LocalDate(name.Time);
            var date = new[] { local, local.AddDays(-1) }.MinBy(date => TimeFromSun(new(station.Id, date), name.Time));
            _scans[cell] = found = (new(station.Id, date), new StoredScan(Path.GetFileName(cell), name.Time, 0));
        }

        return found;
    }

    public static Station StationIn(Row row, int column, string id) =>
        StationTable.Find(id)
        ?? throw row.Fault(column, "names no known radar station. It needs a four-letter NEXRAD id, such as KCLE");

    private TimeSpan TimeFromSun(StationDay day, DateTimeOffset time)
    {
        if (!_suns.TryGetValue(day, out var sun))
        {
            sun = SunTimes.Of(window.Event, StationTable.Get(day.Station), day.Date);
            _suns[day] = sun;
        }

        return (sun - time).Duration();
    }

    private static string? Contradiction(ImportedFacts earlier, ImportedFacts later)
    {
        if (
            (earlier.DetectorBirds ?? earlier.ScreenedBirds) is { } count
            && (later.DetectorBirds ?? later.ScreenedBirds) is { } other
        )
        {
            return count == other ? null : $"has the count {count}";
        }

        if (earlier.Counts is not null && later.Counts is not null)
        {
            return earlier.Counts.SequenceEqual(later.Counts) ? null : "has other sweeps";
        }

        if (earlier.Kind() != FactKind.Labels || later.Kind() != FactKind.Labels)
        {
            return null;
        }

        var relabelled = earlier
            .Tracks!.Zip(later.Tracks!)
            .FirstOrDefault(pair =>
                pair.First.Label != pair.Second.Label
                && pair.First.Flags?.IsViewed != false
                && pair.Second.Flags?.IsViewed != false
            )
            .First;
        return !ImportedRuns.AreSame(earlier.Tracks!, later.Tracks!) ? "has labels on other tracks"
            : relabelled is not null ? $"has its track {relabelled.Number} labelled {relabelled.Label?.Word()}"
            : null;
    }
}
