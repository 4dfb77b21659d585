namespace Roostcount.Tracking.Scoring;

/// <summary>What a track and the rest of its morning look like. Each feature is of order 1.</summary>
internal static class TrackFeatures
{
    public const int Count = 18;
    public const int StartMinutes = 6;
    public const int LastRadius = 9;

    // When a usual swallow roost is first and best seen, in half hours after sunrise. Bats leave at all hours, so theirs get these.
    private const double UsualStart = -0.4;
    private const double UsualBest = 0;

    public static bool IsDetected(TrackSample sample) => sample.Track.Boxes.Any(box => box.Score is not null);

    /// <summary>Empty for a track that no detector scored.</summary>
    public static float[][] Of(IReadOnlyList<TrackSample> samples)
    {
        var features = new float[samples.Count][];
        Array.Fill(features, []);
        var detected = Enumerable.Range(0, samples.Count).Where(index => IsDetected(samples[index]));
        Cores.ForEach([.. detected.GroupBy(index => samples[index].Date)], day =>
        {
            var weights = day.Where(index => !samples[index].IsFaint)
                .Select(index => (samples[index].Track.Boxes[0].Circle, Weight: samples[index].Track.Scores.Sum()))
                .ToList();
            foreach (var index in day)
            {
                var circle = samples[index].Track.Boxes[0].Circle;
                var own = samples[index].IsFaint ? 0 : samples[index].Track.Scores.Sum();
                var rival = weights.Sum(other => other.Circle.Containment(circle) > 0.3 ? other.Weight : 0) - own;
                var tracks = weights.Count + (samples[index].IsFaint ? 1 : 0);
                features[index] = Of(samples[index], tracks, weights.Sum(other => other.Weight) - own, Math.Max(0, rival));
            }
        });
        return features;
    }

    private static float[] Of(TrackSample sample, int tracksThatDay, double othersScore, double rivalScore)
    {
        // The published tracker goes on filling in boxes after a track's last ring, and ours does not.
        var seen = sample.Track.Boxes.Where(box => box.Score is not null).ToList();
        var (first, last, best) = (seen[0], seen[^1], seen.MaxBy(box => box.Score)!);
        var (sum, seconds) = (seen.Sum(box => box.Score!.Value), (last.Time - first.Time).TotalSeconds);
        double Minutes(DateTimeOffset time) => Math.Clamp((time - sample.Sun).TotalMinutes / 30, -2, 4);
        double Speed(double metres) => seconds > 0 ? Math.Clamp(metres / seconds / 8, -2, 3) : 0;
        double[] features =
        [
            2 * best.Score!.Value - 1,
            Math.Log(Math.Max(sum, 0.03)),
            2 * sum / seen.Count - 1,
            2 * first.Score!.Value - 1,
            Math.Log(seen.Count),
            Math.Min(seconds / 1800, 3),
            sample.IsAtDusk ? UsualStart : Minutes(first.Time),
            sample.IsAtDusk ? UsualBest : Minutes(best.Time),
            Math.Log(Math.Max(first.Circle.RadiusMetres, 500) / 6000),
            Math.Log(Math.Max(last.Circle.RadiusMetres, 500) / 6000),
            Speed(last.Circle.RadiusMetres - first.Circle.RadiusMetres),
            Speed(last.Circle.DistanceTo(first.Circle)),
            seen.Count == 1 ? 1 : 0,
            double.Hypot(first.Circle.XMetres, first.Circle.YMetres) / 50_000 - 1.5,
            Math.Log(tracksThatDay) - 2,
            Math.Log(1 + othersScore) - 1.5,
            Math.Log(1 + rivalScore),
            (double)seen.Count / sample.Track.Boxes.Count(box => box.Time >= first.Time && box.Time <= last.Time) - 1,
        ];
        return Array.ConvertAll(features, feature => (float)feature);
    }
}
