using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Scoring;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tracking.Days;

/// <param name="Problem">Why the scan was skipped, or null if it was used.</param>
public sealed record ScanOutcome(ScanRef Scan, string? Problem)
{
    /// <summary>What was lost of a scan that was used all the same; null if nothing that was read is damaged.</summary>
    internal string? Damage { get; init; }

    /// <summary>The share of the full turn that its frame's lowest sweep holds; 0 if it has no frame or lost that tilt.</summary>
    internal double Coverage { get; init; } = 1;

    internal int? Pattern { get; init; }

    /// <summary>In the words of <see cref="FrameLacks"/>; null if it has no frame.</summary>
    internal IReadOnlyList<string>? Lacks { get; init; }

    /// <summary>The angle of its extra tilt below 0.5°, such as "0.3". Empty if it has none, and null if it has no frame.</summary>
    internal string? BaseTilt { get; init; }

    /// <summary>Its <see cref="RainCover.Share"/>; null if it has no frame, or rain cannot be told on it.</summary>
    internal double? RainShare { get; init; }
}

public sealed record CountedDay(IReadOnlyList<ScanOutcome> Scans, IReadOnlyList<Track> Tracks);

/// <summary>From the scans of a station-day to its counted tracks.</summary>
public sealed partial class DayCounter(
    RoostDetector detector,
    BirdCounter counter,
    Turbines turbines,
    DetectorSettings detection,
    TrackingSettings tracking,
    ILogger<DayCounter> logger
)
{
    // A less likely track is hidden or guessed to be no roost, and adds little to g.
    internal const double WorthCounting = 0.25;

    // Clutter stands still, and can look like a faint ring on every scan of a morning.
    private const double WorthCountingIfStill = 0.75;

    // Enough to keep the cores busy while other scans are on the network.
    private static readonly int ScansAtOnce = Math.Clamp(2 * Environment.ProcessorCount, 4, 12);

    public string ModelId => detector.ModelId;

    internal SunEvent SunEvent { get; init; }

    /// <exception cref="ScanSourceException">A download failed, so that any count would be too low.</exception>
    public async Task<CountedDay> CountAsync(
        Station station,
        DateOnly date,
        IScanSource source,
        IReadOnlyList<ScanRef> listed,
        CancellationToken cancel
    )
    {
        var scans = listed.Select(scan => new OpenScan(source, scan, counter)).ToList();
        try
        {
            var rings = await DetectAsync(scans, cancel);
            var usable = scans.Zip(rings).Where(pair => pair.First.Frame is not null).ToList();
            var tracks = TrackFilter.Apply(
                ConeSearch.Tracks([.. usable.Select(pair => (pair.First.Scan.Time, pair.Second))], tracking),
                usable.ToDictionary(pair => pair.First.Scan.Time, pair => pair.First.Frame!),
                turbines.Around(station, date),
                tracking,
                detection.MinScore
            );
            var mattering = Mattering(tracks, date, SunTimes.Of(SunEvent, station, date));
            var counted = await CountAsync(usable.ConvertAll(pair => pair.First), tracks, mattering, cancel);
            var outcomes = scans.ConvertAll(scan => scan.Outcome);
            outcomes.ForEach(Report);
            return new CountedDay(outcomes, counted);
        }
        finally
        {
            scans.ForEach(scan => scan.Dispose());
        }
    }

    internal async Task<IReadOnlyList<Ring>[]> DetectAsync(List<OpenScan> scans, CancellationToken cancel)
    {
        var frames = scans
            .Select(_ => new TaskCompletionSource<Frame?>(TaskCreationOptions.RunContinuationsAsynchronously))
            .ToList();
        var detecting = detector.DetectAsync(
            [.. scans.Zip(frames, (scan, frame) => (scan.Scan.Time, frame.Task))],
            ConeSearch.FaintestScore(tracking),
            tracking
        );
        try
        {
            await Parallel.ForAsync(0, scans.Count, Options(cancel), async (index, stop) =>
                frames[index].SetResult(await scans[index].RenderAsync(stop))
            );
        }
        finally
        {
            // After a failure, the detector must still finish with what it has begun.
            frames.ForEach(frame => frame.TrySetResult(null));
            await ((Task)detecting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return await detecting;
    }

    /// <summary>The boxes of the tracks that the scorer, knowing only this morning, thinks may be roosts.</summary>
    private HashSet<Box> Mattering(IReadOnlyList<Track> tracks, DateOnly date, DateTimeOffset sun)
    {
        var kept = tracks.Where(track => track.Dropped is null).ToList();
        var samples = kept.ConvertAll(track => new TrackSample(date, sun, track) { IsAtDusk = SunEvent == SunEvent.Sunset }.FromOurDetector());
        var chances = kept.Count == 0 ? [] : TrackScorer.BuiltIn.Score(samples, Enumerable.Range(0, kept.Count));
        return
        [
            .. kept.Where((track, index) => chances[index] >= (StandsStill(track) ? WorthCountingIfStill : WorthCounting))
                .SelectMany(track => track.Boxes),
        ];
    }

    /// <summary>Over three scans or more, it grows at under a third of a ring's speed.</summary>
    private bool StandsStill(Track track) =>
        track.Boxes is [var first, _, .., var last]
        && last.Circle.RadiusMetres - first.Circle.RadiusMetres
            < tracking.GrowthMetresPerSecond / 3 * (last.Time - first.Time).TotalSeconds;

    private static async Task<List<Track>> CountAsync(
        List<OpenScan> scans,
        IReadOnlyList<Track> tracks,
        HashSet<Box> mattering,
        CancellationToken cancel
    )
    {
        var boxesAt = tracks.SelectMany(track => track.Boxes).ToLookup(box => box.Time);
        var counted = new ConcurrentDictionary<Box, Box>();
        await Parallel.ForEachAsync(scans, Options(cancel), async (scan, stop) =>
        {
            var boxes = boxesAt[scan.Scan.Time].ToList();
            foreach (var (box, withBirds) in boxes.Zip(await scan.CountAsync(boxes, mattering.Contains, stop)))
            {
                counted[box] = withBirds;
            }
        });
        return [.. tracks.Select(track => track with { Boxes = [.. track.Boxes.Select(box => counted[box])] })];
    }

    private static ParallelOptions Options(CancellationToken cancel) =>
        new() { MaxDegreeOfParallelism = ScansAtOnce, CancellationToken = cancel };

    private void Report(ScanOutcome scan)
    {
        if (scan.Problem is not null)
        {
            LogSkipped(scan.Scan.Name, scan.Problem);
        }
        else if (scan.Damage is not null)
        {
            LogDamaged(scan.Scan.Name, scan.Damage);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Skipped scan {Scan}. {Problem}")]
    private partial void LogSkipped(string scan, string problem);

    [LoggerMessage(LogLevel.Warning, "Used what is whole of scan {Scan}. {Losses}")]
    private partial void LogDamaged(string scan, string losses);
}
