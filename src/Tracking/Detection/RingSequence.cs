using Roostcount.Tracking.Tracks;

namespace Roostcount.Tracking.Detection;

/// <summary>A real ring is on the scans around it too, smaller before and larger after. They steady place and score.</summary>
/// <param name="scans">In time order, with null rings for a lost scan.</param>
internal sealed class RingSequence(
    IReadOnlyList<(DateTimeOffset Time, IReadOnlyList<Ring>? Rings)> scans,
    int scansEachSide,
    double growthMetresPerSecond
)
{
    private const double SameRingOverlap = 0.2;
    private const double NeighboursShareOfScore = 0.3;
    private const double NeighbourWorthForPlace = 0.25;
    private const double SmallestHollowRingMetres = 5000;

    // So that a ring on a lone scan is as often a roost as a steadied one of the same score.
    private const double LoneWorth = 0.92;
    private static readonly TimeSpan Reach = TimeSpan.FromMinutes(22);

    // A file's name and its first ray can differ by some seconds.
    private static readonly TimeSpan SameScan = TimeSpan.FromSeconds(30);

    /// <summary>Two copies of a scan must not vouch for each other.</summary>
    public static bool AreOneScan(DateTimeOffset one, DateTimeOffset other) => (one - other).Duration() <= SameScan;

    public IEnumerable<Ring> Steadied(int index)
    {
        var (time, rings) = scans[index];
        var around = scans
            .Take(Math.Max(0, index - scansEachSide)..(index + scansEachSide + 1))
            .Where(scan => scan.Rings is not null && !AreOneScan(scan.Time, time) && (scan.Time - time).Duration() <= Reach)
            .Select(scan => GrownFor(time - scan.Time, scan.Rings!))
            .ToList();
        return (rings ?? []).Select(ring => around.Count == 0 ? Alone(ring) : Steadied(ring, around));

        List<Ring> GrownFor(TimeSpan span, IReadOnlyList<Ring> others) =>
            [.. others.Select(ring => Grown(ring, growthMetresPerSecond * span.TotalSeconds))];
    }

    /// <summary>A small ring has no hole to see. Only its growth tells it from a speck of clutter, and a lone scan shows none.</summary>
    private static Ring Alone(Ring ring) =>
        ring with
        {
            Score = ring.Score * LoneWorth * Math.Sqrt(Math.Min(1, ring.Circle.RadiusMetres / SmallestHollowRingMetres)),
        };

    private static Ring Steadied(Ring ring, List<List<Ring>> around)
    {
        var (circle, weight, support) = (ring.Circle, ring.Score, 0.0);

        // Rings come best first, and a scan without a match gives one of score 0.
        foreach (
            var match in around
                .Select(others => others.Find(other => other.Circle.Overlap(ring.Circle) > SameRingOverlap))
                .Where(match => match.Score > 0)
        )
        {
            weight += NeighbourWorthForPlace * match.Score;
            circle = circle.Towards(match.Circle, NeighbourWorthForPlace * match.Score / weight);
            support += match.Score / around.Count;
        }

        return new(circle, double.Lerp(ring.Score, support, NeighboursShareOfScore));
    }

    private static Ring Grown(Ring ring, double metres) =>
        ring with
        {
            Circle = ring.Circle with { RadiusMetres = Math.Max(Cone.LeastRadiusMetres, ring.Circle.RadiusMetres + metres) },
        };
}
