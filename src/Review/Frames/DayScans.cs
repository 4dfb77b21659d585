using System.Collections.Concurrent;
using Roostcount.Radar;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Storage.Model;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;

namespace Roostcount.Review.Frames;

/// <summary>
/// Fetches a stored day's scans again: from the source that it remembers and, for any that are gone, from the configured one.
/// </summary>
public sealed class DayScans(BirdCounter counter, SourceSettings configured, ScanWindow window)
{
    /// <summary>A circle on the radar itself needs every tilt that any other does.</summary>
    internal static readonly Circle[] Anywhere = [default];

    private const int ScansAtOnce = 4;

    /// <param name="use">Called for each readable scan once it has its frame, for several at a time.</param>
    /// <exception cref="ScanSourceException">The source fails, or has no readable scan of the day.</exception>
    public Task ForEachAsync(Day day, Func<OpenScan, CancellationToken, Task> use, CancellationToken cancel) =>
        ForEachAsync(AsConfigured(day), use, cancel);

    internal DayToShow AsConfigured(Day day) => new(day, new(window, counter.Settings));

    /// <inheritdoc cref="ForEachAsync(Day, Func{OpenScan, CancellationToken, Task}, CancellationToken)"/>
    /// <param name="only">The times of the scans that are wanted; null for all.</param>
    internal async Task ForEachAsync(DayToShow day, Func<OpenScan, CancellationToken, Task> use, CancellationToken cancel, IReadOnlySet<DateTimeOffset>? only = null)
    {
        var masking = new BirdCounter(day.Rules.Counting);
        var options = new ParallelOptions { MaxDegreeOfParallelism = ScansAtOnce, CancellationToken = cancel };
        await FromSourcesAsync(day, (source, listed, found) => Parallel.ForEachAsync(listed.Where(one => only?.Contains(one.Time) != false), options, async (one, stop) =>
                {
                    using var scan = new OpenScan(source, one, masking);
                    if (await scan.RenderAsync(stop) is not null)
                    {
                        await use(scan, stop);
                        found.Add(one);
                    }
                }), cancel);
    }

    /// <summary>Joins a scan's other tilts to those in hand. Null if no source has a sound file of that time and size.</summary>
    /// <exception cref="ScanSourceException">The source fails.</exception>
    internal async Task<IReadOnlyList<BirdSweep>?> CompleteAsync(
        DayToShow day,
        DateTimeOffset time,
        long bytes,
        IReadOnlyList<BirdSweep> inHand,
        CancellationToken cancel
    )
    {
        var masking = new BirdCounter(day.Rules.Counting);
        ScanSourceException? failure = null;
        foreach (var settings in SourcesOf(day))
        {
            try
            {
                using var source = settings.Open();
                var listed = await source.ListAsync(day.Day.Station, DateOnly.FromDateTime(time.UtcDateTime), cancel);
                if (listed.FirstOrDefault(scan => scan.Time == time && scan.Bytes == bytes) is { } same)
                {
                    using var download = new ScanDownload(source, same);
                    return masking.Variants.Prepare(await download.ReadAsync(masking.Variants.Request(Anywhere, inHand), cancel), inHand);
                }
            }
            catch (ScanSourceException error)
            {
                failure ??= error;
            }
            catch (UnreadableScanException)
            {
                // Its other tilts are lost, as they would have been had the whole been read at first.
                return inHand;
            }
        }

        if (failure is not null)
        {
            throw failure;
        }

        return null;
    }

    /// <summary>The scans that the sources list. Nothing is downloaded.</summary>
    /// <exception cref="ScanSourceException">The source fails, or lists no scan of the day.</exception>
    internal Task<List<ScanRef>> ListedAsync(DayToShow day, CancellationToken cancel) =>
        FromSourcesAsync(
            day,
            (_, listed, found) =>
            {
                listed.ForEach(found.Add);
                return Task.CompletedTask;
            },
            cancel
        );

    private IEnumerable<SourceSettings> SourcesOf(DayToShow day) =>
        new[] { day.Day.Source.Or(configured), configured }.Distinct();

    private async Task<List<ScanRef>> FromSourcesAsync(
        DayToShow day,
        Func<IScanSource, List<ScanRef>, ConcurrentBag<ScanRef>, Task> take,
        CancellationToken cancel
    )
    {
        ConcurrentBag<ScanRef> found = [];
        List<string> problems = [];
        foreach (var settings in SourcesOf(day))
        {
            try
            {
                using var source = settings.Open();
                var listed = await ListAsync(day, source, cancel);
                await take(source, listed.FindAll(scan => !IsFound(scan.Time)), found);
                if (!found.IsEmpty && day.Scans.All(scan => IsFound(scan.Time)))
                {
                    break;
                }

                problems.Add($"{source.Settings.Location} has no readable scan of it.");
            }
            catch (ScanSourceException error)
            {
                problems.Add(error.Message);
            }
        }

        if (found.IsEmpty)
        {
            throw new ScanSourceException(
                $"{string.Join(" ", problems.Distinct())} If the scans have moved, give their new place with --source."
            );
        }

        return [.. found.OrderBy(scan => scan.Time)];

        bool IsFound(DateTimeOffset time) => found.Any(scan => scan.Time == time);
    }

    /// <summary>The scans that gave the day's count, found by time, since their keys may have changed.</summary>
    private static async Task<List<ScanRef>> ListAsync(DayToShow show, IScanSource source, CancellationToken cancel)
    {
        var day = show.Day;
        var times = show.Scans.Select(scan => scan.Time).ToHashSet();
        List<ScanRef> listed = [];
        foreach (var date in times.Select(time => DateOnly.FromDateTime(time.UtcDateTime)).Distinct())
        {
            listed.AddRange((await source.ListAsync(day.Station, date, cancel)).Where(scan => times.Contains(scan.Time)));
        }

        // An import may name only the scans that have a track, or none.
        if (day.Origin != DayOrigin.Radar)
        {
            listed.AddRange(await show.Rules.Window.ListAsync(source, StationTable.Get(day.Station), day.Date, cancel));
        }

        return [.. listed.OrderByDescending(scan => scan.Bytes).DistinctBy(scan => scan.Time)];
    }
}
