using Roostcount.Radar;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Storage.Model;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;

namespace Roostcount.Review.Frames;

/// <summary>Fetches a stored day's scans again, from the source that it remembers. Raw scans are never kept.</summary>
public sealed class DayScans(BirdCounter counter, SourceSettings configured, ScanWindow window)
{
    private const int ScansAtOnce = 4;

    /// <param name="use">Called for each readable scan once it has its frame, for several at a time.</param>
    /// <exception cref="ScanSourceException">The source fails, or has no readable scan of the day.</exception>
    public async Task ForEachAsync(Day day, Func<OpenScan, CancellationToken, Task> use, CancellationToken cancel)
    {
        using var source = day.Source.Or(configured).Open();
        var readable = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = ScansAtOnce, CancellationToken = cancel };
        await Parallel.ForEachAsync(await ListAsync(day, source, cancel), options, async (listed, stop) =>
        {
            using var scan = new OpenScan(source, listed, counter);
            if (await scan.RenderAsync(stop) is not null)
            {
                Interlocked.Increment(ref readable);
                await use(scan, stop);
            }
        });
        if (readable == 0)
        {
            throw new ScanSourceException($"{source.Settings.Location} has no readable scan of it.");
        }
    }

    /// <summary>The scans that gave the day's count, found by time, since their keys may have changed.</summary>
    private async Task<IEnumerable<ScanRef>> ListAsync(Day day, IScanSource source, CancellationToken cancel)
    {
        var times = day.Scans.Where(scan => scan.Problem is null).Select(scan => scan.Time).ToHashSet();
        List<ScanRef> listed = [];
        foreach (var date in times.Select(time => DateOnly.FromDateTime(time.UtcDateTime)).Distinct())
        {
            listed.AddRange((await source.ListAsync(day.Station, date, cancel)).Where(scan => times.Contains(scan.Time)));
        }

        // An import may name only the scans that have a track, or none.
        listed.AddRange(
            day.Origin == DayOrigin.Radar ? [] : await window.ListAsync(source, StationTable.Get(day.Station), day.Date, cancel)
        );
        return listed.OrderByDescending(scan => scan.Bytes).DistinctBy(scan => scan.Time);
    }
}
