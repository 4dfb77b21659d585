using Roostcount.Findings.Drawing;
using Roostcount.Findings.Sites;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Figures;

/// <summary>Where the sites are.</summary>
internal static class MapFigure
{
    private const double KeyWidth = 128;
    private const double LargestHeight = 500;

    // In a narrow figure the key is below the map.
    private const double KeyHeight = 215;
    private const double RightMargin = 14;

    private const int MostLabelled = 8;
    private const double SelectionGap = 3;

    private const double SurroundingsMetres = 45_000;
    private const double SurroundingsHeight = 320;

    /// <param name="rows">Of at least one season.</param>
    /// <param name="selected">The id of a site to mark.</param>
    public static Figure Of(string name, IReadOnlyList<SiteTotal> rows, double width = Figure.FullWidth, string? selected = null)
    {
        var stations = rows.Select(row => row.Station).Distinct().Select(StationTable.Get).ToList();
        var sites = RankedSite.Among(rows);
        var largest = Math.Max(1, sites.FirstOrDefault()?.Birds ?? 0);
        var widest = stations.Count switch
        {
            1 => 20,
            < 20 => 12,
            _ => 6,
        };
        double Radius(double? birds) => Math.Max(stations.Count == 1 ? 2 : 1.1, widest * Math.Sqrt((birds ?? 0) / largest));

        var isNarrow = width < Figure.FullWidth;
        var sketch = new Sketch { Width = width };
        var map = new MapSheet(sketch, [.. stations.SelectMany(MapSheet.Corners)], width - (isNarrow ? RightMargin : KeyWidth), LargestHeight);
        var height = map.Bottom + MapSheet.AxisHeight + (isNarrow ? KeyHeight : 0);
        map.DrawGround();
        stations.ForEach(station => sketch.Line(MapSheet.Corners(station).Select(map.At), Ink.Quiet, 0.3));
        DrawSites(sketch, map, sites, Radius, selected);
        map.DrawStations(stations);
        var labelled = sites.Where((site, rank) => site.Best.Site == selected || site.Best.Name is not null || (rank < MostLabelled && site.Birds > 0));
        foreach (var (row, birds) in labelled.Select(site => (site.Best, site.Birds)).OrderBy(one => one.Best.Site != selected))
        {
            var isSelected = row.Site == selected;
            var reach = Radius(birds) + (isSelected ? SelectionGap : 0);
            map.Label(map.At(row.Place!.Value), reach, row.Name ?? row.Place.Value.Code, Ink.Text, row.Site, isNeeded: isSelected || row == sites[0].Best);
        }

        map.DrawFrame(height);
        var isMean = rows.Where(row => row.Site is null).CountBy(row => row.Station).Any(seasons => seasons.Value > 1);
        var corner = isNarrow ? (MapSheet.Left, map.Bottom + MapSheet.AxisHeight) : (map.Right + 10, MapSheet.Top);
        var below = DrawKey(sketch, corner, isMean ? "Bird-days a season" : "Bird-days", largest, Radius);
        map.DrawScale(corner.Item1, below + 20);
        DrawCaveats(sketch, corner.Item1, below + 56, rows);
        return new(
            name,
            "Roost sites",
            $"Each circle is a place where roosts start, and its area follows its bird-days{(isMean ? ", as a mean over its station's seasons" : "")}. "
                + "Filled circles have been confirmed by a person. The largest and the named ones are labelled, where there is room. "
                + $"Squares are the ground that each radar's frames cover. {MapSheet.Credit}",
            height,
            sketch
        )
        {
            Width = width,
        };
    }

    /// <summary>One site, among its neighbours.</summary>
    /// <param name="station">The nearest.</param>
    public static Figure Around(Site site, Station station, IEnumerable<Site> others, double width)
    {
        const double Radius = 5;
        var (east, north) = station.Project(site.Latitude, site.Longitude);
        List<Place> shown = [.. new[] { -SurroundingsMetres, SurroundingsMetres }.Select(step => Place.At(station, east + step, north + step))];
        var sketch = new Sketch { Width = width };
        var map = new MapSheet(sketch, shown, width - RightMargin, SurroundingsHeight);
        var height = map.Bottom + MapSheet.AxisHeight;
        var neighbours = others.Where(other => other.Id != site.Id && map.Shows(other.Place)).ToList();
        var (x, y) = map.At(site.Place);
        map.DrawGround();
        sketch.Circle(x, y, SiteMap.NearestMetres / 1000 * map.UnitsPerKm, Ink.Main, null);
        sketch.Circle(x, y, Radius, Ink.Text, Ink.Main);
        neighbours.ForEach(other => sketch.Circle(map.At(other.Place).X, map.At(other.Place).Y, Radius / 2, Ink.Quiet, Ink.Band, other.Called, other.Id));
        map.Label((x, y), Radius, site.Name ?? site.Id, Ink.Text, site.Id, isNeeded: true);
        map.DrawStations(map.Shows(new(station.Latitude, station.Longitude)) ? [station] : []);
        neighbours.ForEach(other => map.Label(map.At(other.Place), Radius / 2, other.Name ?? "", Ink.Quiet, other.Id));
        map.DrawFrame(height);
        map.DrawScale(MapSheet.Left + 10, map.Bottom - 22);
        var caption = $"A roost that starts within the ring, of {SiteMap.NearestMetres / 1000} km, is this site's unless a named one is nearer. Dots are other sites. ";
        return new("place", "Its place", caption + MapSheet.Credit, height, sketch) { Width = width };
    }

    private static void DrawSites(Sketch sketch, MapSheet map, List<RankedSite> sites, Func<double?, double> radiusOf, string? selected)
    {
        foreach (var (rank, site) in sites.Index())
        {
            var row = site.Best;
            var (x, y) = map.At(row.Place!.Value);
            var birds = site.Birds is null ? "no estimate yet" : $"{site.Birds:N0} bird-days";
            var title = $"{Site.CalledBy(row.Site!, row.Name)}: {birds}, {(site.IsConfirmed ? "confirmed" : "not confirmed")}";
            DrawSite(sketch, (x, y), radiusOf(site.Birds), site.IsConfirmed, title, row.Site);
            if (rank < 2 * MostLabelled)
            {
                map.Reserve((x, y), radiusOf(site.Birds));
            }
        }

        if (sites.Find(site => site.Best.Site == selected) is { } chosen && map.At(chosen.Best.Place!.Value) is var (across, down))
        {
            sketch.Circle(across, down, radiusOf(chosen.Birds) + SelectionGap, Ink.Text, null, "selected", selected);
        }
    }

    private static void DrawSite(Sketch sketch, (double X, double Y) at, double radius, bool isConfirmed, string? title = null, string? site = null) =>
        sketch.Circle(at.X, at.Y, radius, isConfirmed ? Ink.Main : Ink.Second, isConfirmed ? Ink.Band : null, title, site);

    /// <returns>How far down it reaches.</returns>
    private static double DrawKey(Sketch sketch, (double Left, double Top) corner, string unit, double largest, Func<double?, double> radiusOf)
    {
        var y = corner.Top + 10;
        sketch.Text(corner.Left, y, unit);
        var top = Axis.Step(largest / 2.5);
        foreach (var birds in largest > 100 ? [top, top / 10] : Array.Empty<double>())
        {
            Entry(radiusOf(birds), isConfirmed: true, Axis.Short(birds));
        }

        y += 8;
        Entry(4, isConfirmed: true, "confirmed");
        Entry(4, isConfirmed: false, "detector only");
        return y;

        void Entry(double radius, bool isConfirmed, string text)
        {
            y += Math.Max(radius, 5) + 5;
            DrawSite(sketch, (corner.Left + 20, y), radius, isConfirmed);
            sketch.Text(corner.Left + 44, y + 3, text, size: Sketch.SmallText);
            y += Math.Max(radius, 5);
        }
    }

    private static void DrawCaveats(Sketch sketch, double left, double y, IReadOnlyList<SiteTotal> rows)
    {
        var whole = rows.Sum(row => row.Estimate ?? 0);
        var unplaced = rows.Where(row => row.Site is null).Sum(row => row.Estimate ?? 0);
        var ifEmpty = rows.Any(row => row.Estimate is not null) ? "No birds" : "No estimate yet";
        sketch.Text(left, y, whole > 0 ? $"{100 * unplaced / whole:0}% not placed" : ifEmpty, Ink.Quiet, size: Sketch.SmallText);
        var provisional = rows.Count(row => row is { Site: null, Provisional: true });
        sketch.Text(left, y + 14, provisional == 0 ? "" : $"{Vocabulary.Count(provisional, "season")} provisional", Ink.Second, size: Sketch.SmallText);
    }
}
