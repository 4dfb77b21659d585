using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Storage.Model;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Roostcount.Review.Frames;

/// <summary>What a reviewer needs of a day's scans: pictures, and sweeps to count in. Built from the day's source on first use.</summary>
public sealed class PreparedDays(FrameCache cache, BirdCounter counter, DayScans scans) : IAsyncDisposable
{
    private const int SweepsInMemoryBytes = 128 << 20;

    private readonly ConcurrentDictionary<string, Lazy<Task<IReadOnlyList<PreparedScan>>>> _building = new();
    private readonly MemoryCache _sweeps = new(new MemoryCacheOptions { SizeLimit = SweepsInMemoryBytes });
    private readonly CancellationTokenSource _closing = new();
    private readonly SemaphoreSlim _daysAtOnce = new(2);

    /// <summary>The day's usable scans. Callers share one build, which goes on if they stop waiting.</summary>
    /// <exception cref="ReviewException">The scans cannot be fetched.</exception>
    public Task<IReadOnlyList<PreparedScan>> GetAsync(Day day, CancellationToken cancel) =>
        cache.Find(day) is { } found
            ? Task.FromResult(found)
            : _building
                .GetOrAdd(cache.FolderOf(day), _ => new(() => Task.Run(() => BuildAsync(day), CancellationToken.None)))
                .Value.WaitAsync(cancel);

    public async Task<string> PictureAsync(Day day, string id, CancellationToken cancel) =>
        FrameCache.PictureIn(
            cache.FolderOf(day),
            (await GetAsync(day, cancel)).FirstOrDefault(scan => scan.Id == id)
                ?? throw new ReviewException(Refusal.NotFound, "This day has no such scan.")
        );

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
                    entry
                        .SetSize(sweeps.Sum(sweep => sweep.Rays.Sum(ray => ray.LongLength + 32)))
                        .SetSlidingExpiration(TimeSpan.FromMinutes(10));
                    return sweeps;
                })!, circle);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            cache.Remove(day);
            throw new ReviewException(
                Refusal.Unavailable,
                "The cached scans of this day were damaged, and will be fetched again. Try once more."
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await ((Task)Task.WhenAll(_building.Values.Select(build => build.Value))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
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
        var prepared = new ConcurrentBag<PreparedScan>();
        await scans.ForEachAsync(
            day,
            async (open, stop) =>
            {
                // A circle may be drawn anywhere, and one at the radar takes every sweep.
                await open.ReadSweepsAsync([default], stop);
                var scan = new PreparedScan(
                    $"{open.Scan.Time.UtcDateTime:yyyyMMdd_HHmmss}",
                    open.Scan.Time,
                    open.Frame!.Correlation is not null
                );
                await File.WriteAllBytesAsync(FrameCache.PictureIn(folder, scan), FramePicture.ForScreening(open.Frame), stop);
                BirdSweepFile.Write(FrameCache.SweepsIn(folder, scan), open.Sweeps);
                prepared.Add(scan);
            },
            cancel
        );
        return [.. prepared.OrderBy(scan => scan.Time)];
    }
}
