using System.Collections.Concurrent;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Storage.Model;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Roostcount.Review.Frames;

/// <summary>What a reviewer needs of a day's scans: pictures, and sweeps to count in. Built from the day's source on first use.</summary>
public sealed class PreparedDays(FrameCache cache, BirdCounter counter, DayScans scans) : IAsyncDisposable
{
    private static readonly TimeSpan LongestWaitForVariants = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, Lazy<Task<IReadOnlyList<PreparedScan>>>> _building = new();
    private readonly ConcurrentDictionary<string, bool> _failed = new();
    private readonly PreparedSweeps _counts = new(cache, counter, scans);
    private readonly CancellationTokenSource _closing = new();
    private readonly SemaphoreSlim _daysAtOnce = new(2);

    /// <summary>The day's usable scans. Callers share one build, which goes on if they stop waiting.</summary>
    /// <exception cref="ReviewException">The scans cannot be fetched.</exception>
    public Task<IReadOnlyList<PreparedScan>> GetAsync(Day day, CancellationToken cancel) =>
        GetAsync(scans.AsConfigured(day), cancel);

    public Task<string> PictureAsync(Day day, string id, CancellationToken cancel) =>
        PictureAsync(scans.AsConfigured(day), id, cancel);

    public async Task<double> CountAsync(Day day, DateTimeOffset time, Circle circle, CancellationToken cancel) =>
        await CountIfCoveredAsync(scans.AsConfigured(day), time, circle, cancel)
        ?? throw new ReviewException(Refusal.Invalid, "The sweeps of that scan do not cover the circle.");

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await ((Task)Task.WhenAll(_building.Values.Select(build => build.Value))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        _counts.Dispose();
    }

    /// <summary>A day that lacks some of its scans is fetched again each time, since they may be back.</summary>
    internal Task<IReadOnlyList<PreparedScan>> GetAsync(DayToShow day, CancellationToken cancel) =>
        Whole(day) is { } found
            ? Task.FromResult(found)
            : _building
                .GetOrAdd(day.CacheName, _ => new(() => Task.Run(() => BuildAsync(day), CancellationToken.None)))
                .Value.WaitAsync(cancel);

    /// <summary>The day's scans from the cache, even if some are missing. They are fetched only if it has none.</summary>
    internal async Task<IReadOnlyList<PreparedScan>> AtHandAsync(DayToShow day, CancellationToken cancel) =>
        cache.Find(day.CacheName) ?? await GetAsync(day, cancel);

    /// <summary>
    /// The times of the undamaged scans that the day was last shown with. If it was never shown, those that its sources list.
    /// </summary>
    internal async Task<IReadOnlyList<DateTimeOffset>> ShowableAsync(DayToShow day, CancellationToken cancel)
    {
        try
        {
            if (cache.Find(day.CacheName) is { } found)
            {
                return [.. found.Where(scan => !IsWorseCopy(day, scan)).Select(scan => scan.Time)];
            }

            return _failed.ContainsKey(day.CacheName) ? [] : (await scans.ListedAsync(day, cancel)).ConvertAll(scan => scan.Time);
        }
        catch (ScanSourceException)
        {
            return [];
        }
    }

    internal async Task<string> PictureAsync(DayToShow day, string id, CancellationToken cancel) =>
        FrameCache.PictureIn(
            cache.FolderOf(day.CacheName),
            (await AtHandAsync(day, cancel)).FirstOrDefault(scan => scan.Id == id)
                ?? throw new ReviewException(Refusal.NotFound, "This day has no such scan.")
        );

    /// <summary>Null if the scan's sweeps do not cover the circle.</summary>
    internal async Task<double?> CountIfCoveredAsync(DayToShow day, DateTimeOffset time, Circle circle, CancellationToken cancel)
    {
        var scan = (await AtHandAsync(day, cancel)).FirstOrDefault(scan => scan.Time == time)
            ?? (await GetAsync(day, cancel)).FirstOrDefault(scan => scan.Time == time)
            ?? throw new ReviewException(Refusal.Invalid, $"This day has no usable scan at {time.UtcDateTime:s}Z.");
        return await _counts.CountIfCoveredAsync(day, scan, circle, cancel);
    }

    /// <summary>Null if the scan cannot be had soon. No review waits for its variants, since they can be counted later.</summary>
    internal async Task<StoredVariants?> TryVariantsAsync(DayToShow day, StoredBox box, CancellationToken cancel)
    {
        if (_failed.ContainsKey(day.CacheName))
        {
            return null;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(LongestWaitForVariants);
        try
        {
            var scan = (await AtHandAsync(day, patience.Token)).FirstOrDefault(scan => scan.Time == box.Time && !scan.IsDamaged);
            return scan is null ? null : (await _counts.CountVariantsAsync(day, scan, box.Circle(), patience.Token)).ToStored();
        }
        catch (Exception error) when (error is ReviewException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            return null;
        }
    }

    private IReadOnlyList<PreparedScan>? Whole(DayToShow day) =>
        cache.Find(day.CacheName) is { } found
        && day.Scans.All(wanted => found.Any(scan => scan.Time == wanted.Time && !IsWorseCopy(day, scan)))
            ? found
            : null;

    /// <summary>Whether the scan is more damaged than the one that was counted. That cannot be told of an imported day.</summary>
    private static bool IsWorseCopy(DayToShow day, PreparedScan scan) => scan.IsDamaged && day.Day.Origin == DayOrigin.Radar;

    private async Task<IReadOnlyList<PreparedScan>> BuildAsync(DayToShow day)
    {
        await _daysAtOnce.WaitAsync(_closing.Token);
        try
        {
            var built = Whole(day) ?? await cache.AddAsync(day.CacheName, folder => FillAsync(day, folder, _closing.Token));
            _failed.TryRemove(day.CacheName, out _);
            return built;
        }
        catch (Exception error) when (error is RadarException or IOException or UnauthorizedAccessException)
        {
            _failed[day.CacheName] = true;
            return cache.Find(day.CacheName)
                ?? throw new ReviewException(Refusal.Unavailable, $"The scans of this day cannot be fetched. {error.Message}");
        }
        finally
        {
            _building.TryRemove(day.CacheName, out _);
            _daysAtOnce.Release();
        }
    }

    private async Task<IReadOnlyList<PreparedScan>> FillAsync(DayToShow day, string folder, CancellationToken cancel)
    {
        var prepared = new ConcurrentBag<PreparedScan>();
        await scans.ForEachAsync(
            day,
            async (open, stop) =>
            {
                // Of a download, the tilts that only a drawn circle could need are left until one is drawn.
                var time = open.Scan.Time;
                var frame = open.Frame!;
                await open.ReadSweepsAsync(open.IsLocal ? DayScans.Anywhere : [.. day.LikelyCirclesAt(time)], forVariants: true, stop);
                var counted = day.Scans.FirstOrDefault(scan => scan.Time == time);
                var scan = new PreparedScan($"{time.UtcDateTime:yyyyMMdd_HHmmss}", time, frame.Correlation is not null)
                {
                    IsDamaged = open.Losses.Count > 0 && open.Scan.Bytes != counted?.Bytes,
                    PartOfBytes = open.HasUnreadCuts ? open.Scan.Bytes : null,
                };
                await File.WriteAllBytesAsync(FrameCache.PictureIn(folder, scan), FramePicture.ForScreening(frame), stop);
                BirdSweepFile.Write(FrameCache.SweepsIn(folder, scan), open.Sweeps);
                prepared.Add(scan);
            },
            cancel
        );
        return [.. prepared.OrderBy(scan => scan.Time)];
    }
}
