using Roostcount.Tracking.Detection;

namespace Roostcount.Tracking.Tracks;

/// <summary>Links the rings of a morning into tracks, by gated nearest neighbours.</summary>
public static class Tracker
{
    // 99% of a chi-square with three degrees of freedom.
    private const double Gate = 11.3;

    // Keeps a track's clear ring from being passed over for a faint one that lies a little nearer.
    private const double ScoreWorth = 6;

    // A roost has dispersed by then, however few scans were missed.
    internal static readonly TimeSpan LongestGap = TimeSpan.FromMinutes(35);

    /// <param name="scans">In time order.</param>
    public static IReadOnlyList<Track> Link(
        IReadOnlyList<(DateTimeOffset Time, IReadOnlyList<Ring> Rings)> scans,
        TrackingSettings settings
    )
    {
        List<OpenTrack> tracks = [];
        for (var scan = 0; scan < scans.Count; scan++)
        {
            var (time, rings) = scans[scan];
            var free = rings.Where(ring => ring.Score >= settings.MinRingScore).ToList();
            var pairs =
                from track in tracks
                where scan - track.LastScan <= settings.MaxGapScans + 1 && time - track.Filter.Time <= LongestGap
                from ring in free
                from predicted in track.Predictions(time, ring.Circle, settings).Take(1)
                let surprise = predicted.Surprise(ring.Circle)
                orderby surprise - ScoreWorth * (ring.Score + track.BestScore) + (scan - track.LastScan)
                select (track, ring, predicted);
            foreach (var (track, ring, predicted) in pairs.ToList())
            {
                if (track.LastScan < scan && free.Remove(ring))
                {
                    var (last, found) = (track.Boxes[^1], new Box(time, ring.Circle));
                    track.Boxes.AddRange(scans.Take((track.LastScan + 1)..scan).Select(missed => Box.FilledIn(last, found, missed.Time)));
                    track.Add(scan, ring, predicted.Update(ring.Circle));
                }
            }

            foreach (var ring in free)
            {
                tracks.Add(new OpenTrack());
                tracks[^1].Add(scan, ring, RingFilter.Start(time, ring.Circle));
            }
        }

        return [.. tracks.Select(track => new Track(track.Boxes))];
    }

    private sealed class OpenTrack
    {
        public List<Box> Boxes { get; } = [];

        public RingFilter Filter { get; private set; }

        public int LastScan { get; private set; }

        public double BestScore { get; private set; }

        /// <summary>Those that the ring fits. The filter lags behind a ring in a steady wind, so the last box alone is tried next.</summary>
        public IEnumerable<RingFilter> Predictions(DateTimeOffset time, Circle seen, TrackingSettings settings) =>
            from filter in new[] { Filter, RingFilter.Start(Filter.Time, Boxes[^1].Circle) }
            let predicted = filter.Predict(time, settings.GrowthMetresPerSecond)
            let reach = settings.MaxDriftMetresPerSecond * (time - filter.Time).TotalSeconds
                + RingFilter.ErrorMetres(predicted.Mean)
            where predicted.Surprise(seen) <= Gate && predicted.Mean.DistanceTo(seen) <= reach
            select predicted;

        public void Add(int scan, Ring ring, RingFilter filter)
        {
            Boxes.Add(new Box(filter.Time, ring.Circle, ring.Score));
            (LastScan, Filter, BestScore) = (scan, filter, Math.Max(BestScore, ring.Score));
        }
    }
}
