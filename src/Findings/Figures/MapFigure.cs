using Roostcount.Findings.Drawing;
using Roostcount.Findings.Geography;
using Roostcount.Findings.Sites;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;
using Roostcount.Review;

namespace Roostcount.Findings.Figures;

/// <summary>Sites among borders and shores, on a plain grid of degrees that is true to scale at its middle.</summary>
internal sealed class MapFigure
{
    private const double KmPerDegree = Earth.KmPerDegree;
    private const double Left = 40;
    private const double Top = 6;
    private const double KeyWidth = 128;
    private const double LeastHeight = 260;
    private const double LargestHeight = 500;

    // The map is this much wider than the frames that it shows.
    private const double Margin = 1.03;

    // In a narrow figure the key is below the map.
    private const double KeyHeight = 215;
    private const double AxisHeight = 20;
    private const double NarrowRightMargin = 14;

    private readonly Sketch _sketch;
    private readonly (double Latitude, double Longitude) _middle;
    private readonly double _unitsPerKm;
    private readonly double _right;
    private readonly double _bottom;

    private MapFigure(List<Station> stations, double width)
    {
        _sketch = new() { Width = width };
        _right = width - (IsNarrow ? NarrowRightMargin : KeyWidth);
        var corners = stations.SelectMany(Corners).ToList();
        var south = corners.Min(place => place.Latitude);
        var north = corners.Max(place => place.Latitude);
        var west = corners.Min(place => place.Longitude);
        var east = corners.Max(place => place.Longitude);
        _middle = ((south + north) / 2, (west + east) / 2);
        var widthKm = Margin * (east - west) * KmPerDegreeEast;
        var heightKm = Margin * (north - south) * KmPerDegree;
        _unitsPerKm = Math.Min((_right - Left) / widthKm, LargestHeight / heightKm);
        _bottom = Top + Math.Max(LeastHeight, heightKm * _unitsPerKm);
    }

    private bool IsNarrow => _sketch.Width < Figure.FullWidth;

    private double Height => _bottom + AxisHeight + (IsNarrow ? KeyHeight : 0);

    private double KmPerDegreeEast => KmPerDegree * Math.Cos(double.DegreesToRadians(_middle.Latitude));

    /// <param name="rows">Of at least one season.</param>
    public static Figure Of(string name, IReadOnlyList<SiteTotal> rows, double width = Figure.FullWidth)
    {
        var stations = rows.Select(row => row.Station).Distinct().Select(StationTable.Get).ToList();
        var seasons = rows.Where(row => row is { Site: null, Estimate: not null }).CountBy(row => row.Station).ToDictionary();
        var sites = rows.Where(row => row.Site is not null)
            .GroupBy(row => row.Site)
            .Select(site =>
                (
                    Site: site.First(),
                    Birds: site.Sum(row => row.Estimate ?? 0) / seasons.GetValueOrDefault(site.First().Station, 1)
                )
            )
            .OrderByDescending(site => site.Birds)
            .ToList();
        var largest = Math.Max(1, sites.FirstOrDefault().Birds);
        var widest = stations.Count switch
        {
            1 => 20,
            < 20 => 12,
            _ => 6,
        };
        double Radius(double birds) => Math.Max(stations.Count == 1 ? 2 : 1.1, widest * Math.Sqrt(birds / largest));

        var map = new MapFigure(stations, width);
        map.DrawGround(stations);
        foreach (var (site, birds) in sites)
        {
            var (x, y) = map.At((site.Latitude!.Value, site.Longitude!.Value));
            var title =
                $"{site.Site}: {(seasons.ContainsKey(site.Station) ? $"{birds:N0} bird-days" : "no estimate yet")}, {(site.Confirmed == true ? "confirmed" : "not confirmed")}";
            map.DrawSite(x, y, Radius(birds), site.Confirmed == true, title, site.Site);
        }

        map.DrawStations(stations);
        map.DrawFrame();
        var isMean = seasons.Values.Any(count => count > 1);
        map.DrawKey(isMean ? "Bird-days a season" : "Bird-days", largest, Radius, rows);
        return new(
            name,
            "Roost sites",
            $"Each circle is a place where roosts start, and its area follows its bird-days{(isMean ? ", as a mean over its station's seasons" : "")}. "
                + "Filled circles have been confirmed by a person. Squares are the ground that each radar's frames cover. "
                + "Borders and shores are the U.S. Census Bureau's, and so end at the United States.",
            map.Height,
            map._sketch
        )
        {
            Width = width,
        };
    }

    private static IEnumerable<(double Latitude, double Longitude)> Corners(Station station) =>
        new[] { (-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1) }.Select(corner =>
            station.Locate(corner.Item1 * Frame.HalfWidthMetres, corner.Item2 * Frame.HalfWidthMetres)
        );

    private (double X, double Y) At((double Latitude, double Longitude) place) =>
        (
            (Left + _right) / 2 + (place.Longitude - _middle.Longitude) * KmPerDegreeEast * _unitsPerKm,
            (Top + _bottom) / 2 - (place.Latitude - _middle.Latitude) * KmPerDegree * _unitsPerKm
        );

    private bool IsInside((double X, double Y) point) =>
        point.X >= Left && point.X <= _right && point.Y >= Top && point.Y <= _bottom;

    private void DrawGround(List<Station> stations)
    {
        stations.ForEach(station => _sketch.Line(Corners(station).Select(At), Ink.Faint, 0.75));
        foreach (var line in Borders.All.Select(line => Array.ConvertAll(line, At)))
        {
            // What strays over the edge is covered by the frame's margins.
            var isShown = line.Select((_, index) => line[Math.Max(0, index - 1)..Math.Min(line.Length, index + 2)].Any(IsInside))
                .ToList();
            foreach (
                var first in Enumerable
                    .Range(0, line.Length)
                    .Where(index => isShown[index] && (index == 0 || !isShown[index - 1]))
            )
            {
                _sketch.Line(line.Skip(first).TakeWhile((_, step) => isShown[first + step]), Ink.Quiet, 0.5);
            }
        }
    }

    private void DrawSite(double x, double y, double radius, bool isConfirmed, string? title = null, string? site = null) =>
        _sketch.Circle(x, y, radius, isConfirmed ? Ink.Main : Ink.Second, isConfirmed ? Ink.Band : null, title, site);

    private void DrawStations(List<Station> stations)
    {
        foreach (var station in stations)
        {
            var (x, y) = At((station.Latitude, station.Longitude));
            _sketch.Area([(x - 3.5, y + 3), (x + 3.5, y + 3), (x, y - 4)], Ink.Text);
            _sketch.Text(x + 6, y + 3, stations.Count <= 40 ? station.Id : "", size: Sketch.SmallText);
        }
    }

    private void DrawFrame()
    {
        _sketch.Box(0, 0, Left, Height, Ink.Paper);
        _sketch.Box(_right, 0, _sketch.Width, Height, Ink.Paper);
        _sketch.Box(0, 0, _sketch.Width, Top, Ink.Paper);
        _sketch.Box(0, _bottom, _sketch.Width, Height, Ink.Paper);
        _sketch.Line([(Left, Top), (_right, Top), (_right, _bottom), (Left, _bottom), (Left, Top)], Ink.Quiet, 0.75);
        var step = (int)Axis.Step(Math.Max(1, 60 / (_unitsPerKm * KmPerDegreeEast)));
        foreach (var degree in Enumerable.Range(-180, 361).Where(degree => degree % step == 0))
        {
            var x = At((_middle.Latitude, degree)).X;
            if (IsInside((x, Top)))
            {
                _sketch.Line([(x, _bottom), (x, _bottom + 3)], Ink.Quiet, 0.75);
                _sketch.Text(x, _bottom + 14, $"{Math.Abs(degree)}°{(degree < 0 ? 'W' : 'E')}", Ink.Quiet, Anchor.Middle, Sketch.SmallText);
            }

            var y = At((degree, _middle.Longitude)).Y;
            if (IsInside((Left, y)))
            {
                _sketch.Line([(Left - 3, y), (Left, y)], Ink.Quiet, 0.75);
                _sketch.Text(Left - 5, y + 3, $"{Math.Abs(degree)}°{(degree < 0 ? 'S' : 'N')}", Ink.Quiet, Anchor.End, Sketch.SmallText);
            }
        }
    }

    private void DrawKey(string unit, double largest, Func<double, double> radiusOf, IReadOnlyList<SiteTotal> rows)
    {
        var left = IsNarrow ? Left : _right + 10;
        var y = (IsNarrow ? _bottom + AxisHeight : Top) + 10;
        void Entry(double radius, bool isConfirmed, string text)
        {
            y += Math.Max(radius, 5) + 5;
            DrawSite(left + 20, y, radius, isConfirmed);
            _sketch.Text(left + 44, y + 3, text, size: Sketch.SmallText);
            y += Math.Max(radius, 5);
        }

        _sketch.Text(left, y, unit);
        var top = Axis.Step(largest / 2.5);
        foreach (var birds in largest > 100 ? [top, top / 10] : Array.Empty<double>())
        {
            Entry(radiusOf(birds), isConfirmed: true, Axis.Short(birds));
        }

        y += 8;
        Entry(4, isConfirmed: true, "confirmed");
        Entry(4, isConfirmed: false, "detector only");

        var km = Axis.Step(40 / _unitsPerKm);
        _sketch.Line([(left, y + 20), (left + km * _unitsPerKm, y + 20)], Ink.Text, 1.5);
        _sketch.Text(left, y + 33, $"{km} km", size: Sketch.SmallText);

        var whole = rows.Sum(row => row.Estimate ?? 0);
        var unplaced = rows.Where(row => row.Site is null).Sum(row => row.Estimate ?? 0);
        var ifEmpty = rows.Any(row => row.Estimate is not null) ? "No birds" : "No estimate yet";
        _sketch.Text(left, y + 56, whole > 0 ? $"{100 * unplaced / whole:0}% not placed" : ifEmpty, Ink.Quiet, size: Sketch.SmallText);
        var provisional = rows.Count(row => row is { Site: null, Provisional: true });
        _sketch.Text(
            left,
            y + 70,
            provisional == 0 ? "" : $"{Vocabulary.Count(provisional, "season")} provisional",
            Ink.Second,
            size: Sketch.SmallText
        );
    }
}
