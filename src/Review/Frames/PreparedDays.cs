using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Storage.Model;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;

namespace Roostcount.Review.Frames;

/// <summary>What a reviewer needs of a day's scans: pictures, and sweeps to count in. Built from the day's source on first use.</summary>
public sealed class PreparedDays(FrameCache cache, BirdCounter counter, SourceSettings configured, ScanWindow window) : IAsyncDisposable
{
    private const int SweepsInMemoryBytes = 128 << 20;

    private readonly ConcurrentDictionary<string, Lazy<Task<IReadOnlyList<PreparedScan>>>> _building = new();
    private readonly MemoryCache _sweeps = new(new MemoryCacheOptions { SizeLimit = SweepsInMemoryBytes });
    private readonly CancellationTokenSource _closing = new();
    private readonly SemaphoreSlim _daysAtOnce = new(2);

    /// <summary>The day's usable scans. Callers share one build, which goes on if they stop waiting.</summary>
    /// <exception cref="ReviewException">The scans cannot be fetched.</exception>
    public Task<IReadOnlyList<PreparedScan>> GetAsync(Day day, CancellationToken cancel) => cache.Find(day) is { } scans
        ? Task.FromResult(scans)
        : _building.GetOrAdd(cache.FolderOf(day), _ => new(() => Task.Run(() => BuildAsync(day), CancellationToken.None))).Value.WaitAsync(cancel);

    public async Task<string> PictureAsync(Day day, string id, CancellationToken cancel) => FrameCache.PictureIn(
        cache.FolderOf(day),
        (await GetAsync(day, cancel)).FirstOrDefault(scan => scan.Id == id) ?? throw new ReviewException(Refusal.NotFound, "This day has no such scan."));

    public async Task<double> CountAsync(Day day, DateTimeOffset time, Circle circle, CancellationToken cancel)
    {
        var scan = (await GetAsync(day, cancel)).FirstOrDefault(scan => scan.Time == time)
            ?? throw new ReviewException(Refusal.Invalid, $"This day has no usable scan at {time.UtcDateTime:s}Z.");
        var path = FrameCache.SweepsIn(cache.FolderOf(day), scan);
        try
        {
            return counter.Count(_sweeps.GetOrCreate(path, entry =>
            {
                var sweeps = BirdSweepFile.Read(path);
                entry.SetSize(sweeps.Sum(sweep => sweep.Rays.Sum(ray => ray.LongLength + 32))).SetSlidingExpiration(TimeSpan.FromMinutes(10));
                return sweeps;
            })!, circle);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            cache.Remove(day);
            throw new ReviewException(Refusal.Unavailable, "The cached scans of this day were damaged, and will be fetched again. Try once more.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await ((Task)Task.WhenAll(_building.Values.Select(build => build.Value))).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _sweeps.Dispose();
    }

    private async Task<IReadOnlyList<PreparedScan>> BuildAsync(Day day)
    {
        await _daysAtOnce.WaitAsync(_closing.Token);
        try
        {
            return cache.Find(day) ?? await cache.AddAsync(day, folder => FillAsync(day, folder, _closing.Token));
        }
        catch (Exception error) when (error is RadarException or IOException or UnauthorizedAccessException)
        {
            throw new ReviewException(Refusal.Unavailable, $"The scans of this day cannot be fetched. {error.Message}");
        }
        finally
        {
            _building.TryRemove(cache.FolderOf(day), out _);
            _daysAtOnce.Release();
        }
    }

    private async Task<IReadOnlyList<PreparedScan>> FillAsync(Day day, string folder, CancellationToken cancel)
    {
        using var source = day.Source.Or(configured).Open();
        var prepared = new ConcurrentBag<PreparedScan>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = cancel };
        await Parallel.ForEachAsync(await ListAsync(day, source, cancel), options, async (listed, stop) =>
        {
            using var open = new OpenScan(source, listed, counter);
            if (await open.RenderAsync(stop) is { } frame)
            {
                // A circle may be drawn anywhere, and one at the radar takes every sweep.
                await open.ReadSweepsAsync([default], stop);
                var scan = new PreparedScan($"{listed.Time.UtcDateTime:yyyyMMdd_HHmmss}", listed.Time, frame.Correlation is not null);
                await File.WriteAllBytesAsync(FrameCache.PictureIn(folder, scan), FramePicture.ForScreening(frame), stop);
                BirdSweepFile.Write(FrameCache.SweepsIn(folder, scan), open.Sweeps);
                prepared.Add(scan);
            }
        });
        return prepared.IsEmpty
            ? throw new ScanSourceException($"{source.Settings.Location} has no readable scan of it.")
            : [.. prepared.OrderBy(scan => scan.Time)];
    }

    /// <summary>The scans that gave the day's count, found by time, since their keys may have changed.</summary>
    private async Task<IEnumerable<ScanRef>> ListAsync(Day day, IScanSource source, CancellationToken cancel)
    {
        if (day.Scans.Count == 0)
        {
            return await window.ListAsync(source, StationTable.Get(day.Station), day.Date, cancel);
        }

        var times = day.Scans.Where(scan => scan.Problem is null).Select(scan => scan.Time).ToHashSet();
        List<ScanRef> listed = [];
        foreach (var date in times.Select(time => DateOnly.FromDateTime(time.UtcDateTime)).Distinct())
        {
            listed.AddRange(await source.ListAsync(day.Station, date, cancel));
        }

        return listed.Where(scan => times.Contains(scan.Time)).OrderByDescending(scan => scan.Bytes).DistinctBy(scan => scan.Time);
    }
}
