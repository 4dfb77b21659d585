using Roostcount.Tracking.Detection;

namespace Roostcount.Tracking.Tracks;

/// <summary>
/// Searches a whole morning along the cone of each track, strongest first. It joins the pieces of one roost, and takes in rings
/// that are too faint to link. Faint rings that lie on one cone become a track, though none would count alone.
/// </summary>
internal sealed class ConeSearch
{
    // Faint rings are many, so one must fit better than a track does, and lie nearer.
    private const double TrackOverlap = 0.3;
    private const double FaintOverlap = 0.5;
    private const int MostScansToFaintRing = 1;

    private const int LeastBoxesToSteady = 3;
    private const double ConesSay = 0.5;

    private readonly List<DateTimeOffset> _times;
    private readonly TrackingSettings _settings;

    // Those that no track has taken yet, strongest first.
    private readonly List<Piece> _pieces;
    private readonly List<Track> _grown = [];

    private ConeSearch(IReadOnlyList<(DateTimeOffset Time, IReadOnlyList<Ring> Rings)> scans, TrackingSettings settings)
    {
        _times = [.. scans.Select(scan => scan.Time)];
        _settings = settings;
        var linked = Tracker.Link(scans, settings).Select(track => new Piece(track.Boxes, track.Scores.Sum(), IsFaint: false));
        var faint =
            from scan in scans
            from ring in scan.Rings
            where ring.Score >= FaintestScore(settings) && ring.Score < settings.MinRingScore
            select new Piece([new(scan.Time, ring.Circle, ring.Score)], ring.Score, IsFaint: true);
        _pieces = [.. linked.Concat(faint).OrderByDescending(piece => piece.Strength)];
    }

    public static double FaintestScore(TrackingSettings settings) => settings.MinRingScore / 3;

    /// <param name="scans">In time order, with their rings down to <see cref="FaintestScore"/>.</param>
    public static List<Track> Tracks(IReadOnlyList<(DateTimeOffset Time, IReadOnlyList<Ring> Rings)> scans, TrackingSettings settings)
    {
        var search = new ConeSearch(scans, settings);
        while (search._pieces.Count > 0)
        {
            search._grown.Add(search.GrowStrongest());
        }

        return search._grown;
    }

    private Track GrowStrongest()
    {
        var boxes = _pieces[0].Boxes;
        _pieces.RemoveAt(0);
        while (TakeNext(boxes, piece => (piece.Boxes[^1], boxes[0]), piece => piece.Boxes[^1]) is { } earlier)
        {
            boxes = Joined(earlier.Boxes, boxes);
        }

        while (TakeNext(boxes, piece => (boxes[^1], piece.Boxes[0]), piece => piece.Boxes[0]) is { } later)
        {
            boxes = Joined(boxes, later.Boxes);
        }

        return new(boxes.Count < LeastBoxesToSteady ? boxes : Steadied(boxes));
    }

    /// <summary>Of the pieces on the cone, the nearest in time.</summary>
    /// <param name="gapOf">The boxes before and after the gap that a piece would leave.</param>
    /// <param name="nearEnd">Its box that faces the track.</param>
    private Piece? TakeNext(IReadOnlyList<Box> boxes, Func<Piece, (Box Before, Box After)> gapOf, Func<Piece, Box> nearEnd)
    {
        var cone = new Cone(boxes, _settings.GrowthMetresPerSecond);
        var expected = _times.Distinct().ToDictionary(time => time, cone.At);
        var fitting =
            from piece in _pieces
            let gap = gapOf(piece)
            where gap.After.Time > gap.Before.Time && gap.After.Time - gap.Before.Time <= Tracker.LongestGap
            let overlap = expected[nearEnd(piece).Time].Overlap(nearEnd(piece).Circle)
            where overlap >= (piece.IsFaint ? FaintOverlap : TrackOverlap)
            let missed = Between(gap.Before, gap.After).Count()
            where missed <= MostMissedBefore(piece) && !LiesOnStronger(piece)
            orderby missed, overlap * piece.Strength descending
            select piece;
        var next = fitting.FirstOrDefault();
        _pieces.RemoveAll(piece => ReferenceEquals(piece, next));
        return next;
    }

    /// <summary>Joined to such a piece, a roost would be dropped as a repeat of its neighbour.</summary>
    private bool LiesOnStronger(Piece piece) => _grown.Exists(new Track(piece.Boxes).Repeats);

    /// <summary>Two tracks vouch for each other, so they may lie twice as far apart as two rings.</summary>
    private int MostMissedBefore(Piece piece) => piece.IsFaint ? Math.Min(MostScansToFaintRing, _settings.MaxGapScans) : 2 * _settings.MaxGapScans;

    private IEnumerable<DateTimeOffset> Between(Box before, Box after) => _times.Where(time => time > before.Time && time < after.Time);

    private List<Box> Joined(IReadOnlyList<Box> earlier, IReadOnlyList<Box> later) =>
        [.. earlier, .. Between(earlier[^1], later[0]).Select(time => Box.FilledIn(earlier[^1], later[0], time)), .. later];

    private List<Box> Steadied(IReadOnlyList<Box> boxes)
    {
        var cone = new Cone(boxes, _settings.GrowthMetresPerSecond);
        return [.. boxes.Select(box => box with { Circle = box.Circle.Towards(cone.At(box.Time), ConesSay).Rounded() })];
    }

    private sealed record Piece(IReadOnlyList<Box> Boxes, double Strength, bool IsFaint);
}
