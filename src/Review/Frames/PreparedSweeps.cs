using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Roostcount.Radar;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Roostcount.Review.Frames;

/// <summary>Counts circles in the sweeps of prepared scans, and fetches a scan's other tilts when a circle needs them.</summary>
internal sealed class PreparedSweeps(FrameCache cache, BirdCounter configured, DayScans scans) : IDisposable
{
    private const int SweepsInMemoryBytes = 128 << 20;

    private readonly ConcurrentDictionary<CountingSettings, BirdCounter> _counters = new() { [configured.Settings] = configured };
    private readonly MemoryCache _sweeps = new(new MemoryCacheOptions { SizeLimit = SweepsInMemoryBytes });
    private readonly SemaphoreSlim _downloads = new(4);

    /// <summary>Null if the scan's sweeps do not cover the circle.</summary>
    /// <exception cref="ReviewException">The sweeps cannot be had just now.</exception>
    public async Task<double?> CountIfCoveredAsync(DayToShow day, PreparedScan scan, Circle circle, CancellationToken cancel)
    {
        var counter = CounterOf(day);
        return counter.CountIfCovered(await SweepsAsync(day, scan, sweeps => counter.LacksTiltFor(sweeps, circle), cancel), circle);
    }

    /// <exception cref="ReviewException">The sweeps cannot be had just now.</exception>
    public async Task<VariantBirds> CountVariantsAsync(DayToShow day, PreparedScan scan, Circle circle, CancellationToken cancel)
    {
        var counter = CounterOf(day).Variants;
        return counter.Count(await SweepsAsync(day, scan, sweeps => counter.LacksTiltFor(sweeps, circle), cancel), circle, hasUnreadCuts: false);
    }

    public void Dispose()
    {
        _sweeps.Dispose();
        _downloads.Dispose();
    }

    private BirdCounter CounterOf(DayToShow day) => _counters.GetOrAdd(day.Rules.Counting, settings => new(settings));

    private async Task<IReadOnlyList<BirdSweep>> SweepsAsync(DayToShow day, PreparedScan scan, Predicate<IReadOnlyList<BirdSweep>> lacksTilt, CancellationToken cancel)
    {
        try
        {
            var sweeps = Read(FrameCache.SweepsIn(cache.FolderOf(day.CacheName), scan));
            return scan.PartOfBytes is not null && lacksTilt(sweeps) ? await AllAsync(day, scan, sweeps, cancel) : sweeps;
        }
        catch (ScanSourceException error)
        {
            throw new ReviewException(
                Refusal.Unavailable,
                $"This circle needs more of its scan, which cannot be fetched. {error.Message}"
            );
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            cache.Remove(day.CacheName);
            throw new ReviewException(
                Refusal.Unavailable,
                "The cached scans of this day were damaged or out of date, and will be fetched again. Try once more."
            );
        }
    }

    private async Task<IReadOnlyList<BirdSweep>> AllAsync(
        DayToShow day,
        PreparedScan scan,
        IReadOnlyList<BirdSweep> inHand,
        CancellationToken cancel
    )
    {
        var path = FrameCache.AllSweepsIn(cache.FolderOf(day.CacheName), scan);
        await _downloads.WaitAsync(cancel);
        try
        {
            if (!File.Exists(path))
            {
                var all = await scans.CompleteAsync(day, scan.Time, scan.PartOfBytes!.Value, inHand, cancel);
                var unfinished = $"{path}-{Guid.NewGuid():N}";
                BirdSweepFile.Write(unfinished, all ?? throw new InvalidDataException("The source has another file now."));
                File.Move(unfinished, path, overwrite: true);
            }
        }
        finally
        {
            _downloads.Release();
        }

        return Read(path);
    }

    private IReadOnlyList<BirdSweep> Read(string path) => _sweeps.GetOrCreate((path, File.GetLastWriteTimeUtc(path)), entry =>
        {
            var sweeps = BirdSweepFile.Read(path);
            entry.Size = sweeps.Sum(sweep => sweep.Rays.Concat(sweep.RainRays).Sum(ray => ray.LongLength + 32));
            entry.SlidingExpiration = TimeSpan.FromMinutes(10);
            return sweeps;
        })!;
}
