using Roostcount.Findings.Drawing;
using Roostcount.Findings.Geography;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Figures;

/// <summary>The ground of a map: land, water and borders on a plain grid of degrees that is true to scale at its middle.</summary>
internal sealed class MapSheet
{
    public const double Left = 48;
    public const double Top = 6;
    public const double AxisHeight = 20;
    public const string Credit = "Land, lakes and borders are Natural Earth's.";

    private const double LeastHeight = 260;

    // The map is this much wider than what it must show.
    private const double Margin = 1.03;

    // Points of an outline that are nearer than this, in units of the figure, cannot be told apart.
    private const double FinestStep = 0.6;
    private const double UnitsBetweenTicks = 60;

    // A letter is at most about so wide, as the page sets it.
    private const double LetterWidth = 0.68 * Sketch.SmallText;
    private const int LongestLabel = 28;
    private const int MostStationsNamed = 40;

    private readonly Sketch _sketch;
    private readonly Place _middle;
    private readonly List<Bounds> _taken = [];

    /// <param name="shown">Places that must lie on it.</param>
    public MapSheet(Sketch sketch, IReadOnlyList<Place> shown, double right, double largestHeight)
    {
        _sketch = sketch;
        Right = right;
        var (south, north) = (shown.Min(place => place.Latitude), shown.Max(place => place.Latitude));
        var (west, east) = (shown.Min(place => place.Longitude), shown.Max(place => place.Longitude));
        _middle = new((south + north) / 2, (west + east) / 2);
        var widthKm = Margin * (east - west) * KmPerDegreeEast;
        var heightKm = Margin * (north - south) * Place.KmPerDegree;
        UnitsPerKm = Math.Min((right - Left) / widthKm, largestHeight / heightKm);
        Bottom = Top + Math.Max(LeastHeight, heightKm * UnitsPerKm);
    }

    public double Right { get; }

    public double Bottom { get; }

    public double UnitsPerKm { get; }

    private double KmPerDegreeEast => Place.KmPerDegree * Math.Cos(double.DegreesToRadians(_middle.Latitude));

    /// <summary>Of the ground that its frames cover, round to the first again.</summary>
    public static IEnumerable<Place> Corners(Station station) =>
        new[] { (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1) }.Select(corner =>
            Place.At(station, corner.Item1 * Frame.HalfWidthMetres, corner.Item2 * Frame.HalfWidthMetres)
        );

    public (double X, double Y) At(Place place) =>
        (
            (Left + Right) / 2 + (place.Longitude - _middle.Longitude) * KmPerDegreeEast * UnitsPerKm,
            (Top + Bottom) / 2 - (place.Latitude - _middle.Latitude) * Place.KmPerDegree * UnitsPerKm
        );

    public bool Shows(Place place) => At(place) is var (x, y) && x >= Left && x <= Right && y >= Top && y <= Bottom;

    public void DrawGround()
    {
        var north = (Bottom - Top) / 2 / UnitsPerKm / Place.KmPerDegree;
        var east = (Right - Left) / 2 / UnitsPerKm / KmPerDegreeEast;
        var southWest = new Place(_middle.Latitude - north, _middle.Longitude - east);
        var northEast = new Place(_middle.Latitude + north, _middle.Longitude + east);
        _sketch.Box(Left, Top, Right, Bottom, Ink.Water);
        foreach (var (kind, points) in Borders.All.Where(outline => outline.MayCross(southWest, northEast)))
        {
            if (kind is OutlineKind.State or OutlineKind.Country)
            {
                // What strays over the edge is covered by the frame's margins.
                var (ink, width) = kind == OutlineKind.State ? (Ink.Faint, 0.9) : (Ink.Quiet, 0.4);
                Clipping.Stretches(points, Shows).ToList().ForEach(line => _sketch.Line(Thinned(line), ink, width));
            }
            else if (Thinned(Clipping.Ring(points, southWest, northEast)) is { Count: > 3 } ring)
            {
                _sketch.EdgedArea(ring, kind == OutlineKind.Land ? Ink.Paper : Ink.Water, Ink.Quiet, 0.35);
            }
        }
    }

    public void DrawStations(IReadOnlyCollection<Station> stations)
    {
        foreach (var station in stations)
        {
            var (x, y) = At(new(station.Latitude, station.Longitude));
            _sketch.Area([(x - 3.5, y + 3), (x + 3.5, y + 3), (x, y - 4)], Ink.Text);
            _taken.Add(new(x - 3.5, y - 4, x + 3.5, y + 3));
            Label((x, y), 4, stations.Count <= MostStationsNamed ? station.Id : "", Ink.Quiet);
        }
    }

    /// <summary>Keeps labels off a mark.</summary>
    public void Reserve((double X, double Y) at, double radius) => _taken.Add(new(at.X - radius, at.Y - radius, at.X + radius, at.Y + radius));

    /// <summary>Puts text on the first side of a mark where it covers no other. With no such side it is left out.</summary>
    /// <param name="isNeeded">It is written even so.</param>
    public void Label((double X, double Y) at, double radius, string text, Ink ink, string? site = null, bool isNeeded = false)
    {
        const double Height = 1.2 * Sketch.SmallText;
        var letters = text.EnumerateRunes().ToList();
        var shown = letters.Count > LongestLabel ? $"{string.Concat(letters[..(LongestLabel - 1)])}…" : text;
        var width = LetterWidth * shown.Length;
        var reach = radius + 2;
        (double Left, double Top, Anchor Anchor)[] sides =
        [
            (at.X + reach, at.Y - Height / 2, Anchor.Start),
            (at.X - reach - width, at.Y - Height / 2, Anchor.End),
            (at.X - width / 2, at.Y - reach - Height, Anchor.Middle),
            (at.X - width / 2, at.Y + reach, Anchor.Middle),
        ];
        var onMap = sides
            .Select(side => (side.Anchor, Box: new Bounds(side.Left, side.Top, side.Left + width, side.Top + Height)))
            .Where(side => side.Box.Left >= Left && side.Box.Right <= Right && side.Box.Top >= Top && side.Box.Bottom <= Bottom)
            .ToList();
        var free = onMap.Where(side => !_taken.Exists(other => Overlap(side.Box, other)));
        if (shown.Length > 0 && free.Concat(isNeeded ? onMap : []).FirstOrDefault() is (var anchor, { } box))
        {
            var x = anchor switch { Anchor.Start => box.Left, Anchor.End => box.Right, _ => at.X };
            _sketch.Text(x, box.Bottom - 2.5, shown, ink, anchor, Sketch.SmallText);
            _sketch[^1] = _sketch[^1] with { Site = site };
            _taken.Add(box);
        }
    }

    /// <param name="height">That of the whole figure.</param>
    public void DrawFrame(double height)
    {
        _sketch.Box(0, 0, Left, height, Ink.Paper);
        _sketch.Box(Right, 0, _sketch.Width, height, Ink.Paper);
        _sketch.Box(0, 0, _sketch.Width, Top, Ink.Paper);
        _sketch.Box(0, Bottom, _sketch.Width, height, Ink.Paper);
        _sketch.Line([(Left, Top), (Right, Top), (Right, Bottom), (Left, Bottom), (Left, Top)], Ink.Quiet, 0.75);
        var step = Axis.Step(Math.Max(0.5, UnitsBetweenTicks / (UnitsPerKm * KmPerDegreeEast)));
        for (var degree = Math.Ceiling(-180 / step) * step; degree <= 180; degree += step)
        {
            if (new Place(_middle.Latitude, degree) is var meridian && Shows(meridian))
            {
                var x = At(meridian).X;
                _sketch.Line([(x, Bottom), (x, Bottom + 3)], Ink.Quiet, 0.75);
                _sketch.Text(x, Bottom + 14, $"{Math.Abs(degree)}°{(degree < 0 ? 'W' : 'E')}", Ink.Quiet, Anchor.Middle, Sketch.SmallText);
            }

            if (new Place(degree, _middle.Longitude) is var parallel && Shows(parallel))
            {
                var y = At(parallel).Y;
                _sketch.Line([(Left - 3, y), (Left, y)], Ink.Quiet, 0.75);
                _sketch.Text(Left - 4, y + 3, $"{Math.Abs(degree)}°{(degree < 0 ? 'S' : 'N')}", Ink.Quiet, Anchor.End, Sketch.SmallText);
            }
        }
    }

    public void DrawScale(double left, double y)
    {
        var km = Axis.Step(40 / UnitsPerKm);
        _sketch.Line([(left, y), (left + km * UnitsPerKm, y)], Ink.Text, 1.5);
        _sketch.Text(left, y + 13, $"{km} km", size: Sketch.SmallText);
    }

    private static bool Overlap(Bounds one, Bounds other) =>
        one.Left < other.Right && other.Left < one.Right && one.Top < other.Bottom && other.Top < one.Bottom;

    private List<(double X, double Y)> Thinned(Place[] places)
    {
        List<(double X, double Y)> kept = [];
        foreach (var (index, point) in places.Select(At).Index())
        {
            if (index == 0 || index == places.Length - 1 || double.Hypot(point.X - kept[^1].X, point.Y - kept[^1].Y) >= FinestStep)
            {
                kept.Add(point);
            }
        }

        return kept;
    }
}
