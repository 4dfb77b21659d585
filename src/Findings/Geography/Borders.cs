using System.Globalization;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Geography;

internal enum OutlineKind
{
    Land,
    Water,
    State,
    Country,
}

/// <summary>A ring around land or water, or a stretch of border.</summary>
internal sealed record Outline(OutlineKind Kind, Place[] Points)
{
    private readonly Place _southWest = new(Points.Min(point => point.Latitude), Points.Min(point => point.Longitude));
    private readonly Place _northEast = new(Points.Max(point => point.Latitude), Points.Max(point => point.Longitude));

    public bool MayCross(Place southWest, Place northEast) =>
        _southWest.Latitude <= northEast.Latitude
        && _northEast.Latitude >= southWest.Latitude
        && _southWest.Longitude <= northEast.Longitude
        && _northEast.Longitude >= southWest.Longitude;
}

/// <summary>Natural Earth's land, lakes and borders. tools/borders.js makes the data.</summary>
internal static class Borders
{
    private const double StepsPerDegree = 1000;

    private static readonly Lazy<List<Outline>> Outlines = new(Load);

    /// <summary>Each is painted over those before it.</summary>
    public static IReadOnlyList<Outline> All => Outlines.Value;

    /// <summary>The shores and borders that come near a station, as points in metres east and north of it.</summary>
    public static List<int[][]> Around(Station station)
    {
        const double ReachKm = 2 * Frame.HalfWidthMetres / 1000;
        var centre = new Place(station.Latitude, station.Longitude);
        return
        [
            .. All.SelectMany(outline => Clipping.Stretches(outline.Points, point => point.KmTo(centre) < ReachKm))
                .Select(line => line.Select(point => station.Project(point.Latitude, point.Longitude)))
                .Select(line => line.Select(point => new[] { (int)point.XMetres, (int)point.YMetres }).ToArray()),
        ];
    }

    private static List<Outline> Load()
    {
        using var text = new StreamReader(typeof(Borders).Assembly.GetManifestResourceStream("borders.txt")!);
        var lines = text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return [.. lines.Where(line => line[0] != '#').Select(Parse)];
    }

    private static Outline Parse(string line)
    {
        var words = line.Split(' ');
        var points = new Place[words.Length / 2];
        var latitude = 0;
        var longitude = 0;
        for (var index = 0; index < points.Length; index++)
        {
            latitude += int.Parse(words[2 * index + 1], CultureInfo.InvariantCulture);
            longitude += int.Parse(words[2 * index + 2], CultureInfo.InvariantCulture);
            points[index] = new(latitude / StepsPerDegree, longitude / StepsPerDegree);
        }

        return new(Enum.Parse<OutlineKind>(words[0], ignoreCase: true), points);
    }
}
