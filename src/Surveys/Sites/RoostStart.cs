using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Sites;

/// <summary>A track by its first circle, which is where its birds slept.</summary>
internal sealed record RoostStart(double XMetres, double YMetres, double RadiusMetres, double? Birds)
{
    // A judgement.
    private const double ReachPerRadius = 0.6;

    private const int NumbersOfTrack = 4;
    private const int NumbersOfRoost = NumbersOfTrack + 2;

    /// <summary>A ring that was first seen when it was already wide has drifted, and its centre is less sure.</summary>
    public double ReachMetres => Math.Min(SiteMap.FarthestMetres, SiteMap.NearestMetres + ReachPerRadius * RadiusMetres);

    /// <summary>When its ring was first seen.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>The scorer's probability, or 1 for a roost by its label.</summary>
    public double Chance { get; init; }

    /// <summary>Null unless it is a roost by its label.</summary>
    public TrackLabel? Label { get; init; }

    public static RoostStart Of(IReadOnlyList<StoredBox> boxes, double? birds) =>
        new(boxes[0].XMetres, boxes[0].YMetres, boxes[0].RadiusMetres, birds) { Time = boxes[0].Time };

    /// <summary>A bare point.</summary>
    public static RoostStart At(double xMetres, double yMetres) => new(xMetres, yMetres, 0, null);

    /// <summary>As <see cref="Day.TrackStarts"/> holds them.</summary>
    public static double[] Pack(IEnumerable<DayTrack> tracks) => [.. tracks.SelectMany(track => Numbers(track.Boxes[0]))];

    /// <summary>As <see cref="Day.RoostStarts"/> holds them.</summary>
    public static double[] Pack(IEnumerable<TrackView> roosts) =>
        [.. roosts.SelectMany(roost => Numbers(roost.Boxes[0]).Append(roost.Birds ?? double.NaN).Append((int)roost.Label))];

    public static List<RoostStart> UnpackTracks(double[] numbers, double[] birds, double[] chances) =>
        [.. numbers.Chunk(NumbersOfTrack).Select((own, track) => Unpack(own, birds[track]) with { Chance = chances.ElementAtOrDefault(track) })];

    public static List<RoostStart> UnpackRoosts(double[] numbers) =>
        [.. numbers.Chunk(NumbersOfRoost).Select(own => Unpack(own, own[^2]) with { Chance = 1, Label = (TrackLabel)own[^1] })];

    public double DistanceTo(double xMetres, double yMetres) =>
        Math.Sqrt((XMetres - xMetres) * (XMetres - xMetres) + (YMetres - yMetres) * (YMetres - yMetres));

    /// <summary>The square that it lies in, on a grid of that size.</summary>
    public (int Column, int Row) Cell(double metres) => ((int)Math.Floor(XMetres / metres), (int)Math.Floor(YMetres / metres));

    /// <summary>That square and the eight around it.</summary>
    public IEnumerable<(int Column, int Row)> CellsAround(double metres) =>
        from column in Enumerable.Range(Cell(metres).Column - 1, 3)
        from row in Enumerable.Range(Cell(metres).Row - 1, 3)
        select (column, row);

    private static double[] Numbers(StoredBox box) => [box.XMetres, box.YMetres, box.RadiusMetres, box.Time.ToUnixTimeSeconds()];

    private static RoostStart Unpack(double[] numbers, double birds) =>
        new(numbers[0], numbers[1], numbers[2], double.IsNaN(birds) ? null : birds) { Time = DateTimeOffset.FromUnixTimeSeconds((long)numbers[3]) };
}
