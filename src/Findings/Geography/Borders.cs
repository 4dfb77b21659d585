using System.Globalization;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;

namespace Roostcount.Findings.Geography;

/// <summary>State borders and shores. tools/borders.js makes the data.</summary>
internal static class Borders
{
    private static readonly Lazy<List<(double Latitude, double Longitude)[]>> Lines = new(Load);

    public static IReadOnlyList<(double Latitude, double Longitude)[]> All => Lines.Value;

    /// <summary>The lines that come near a station, as points in metres east and north of it.</summary>
    public static List<int[][]> Around(Station station) =>
        [
            .. Lines
                .Value.Select(line => Array.ConvertAll(line, point => station.Project(point.Latitude, point.Longitude)))
                .Where(line => line.Any(point => double.Hypot(point.XMetres, point.YMetres) < 4 * Frame.HalfWidthMetres))
                .Select(line => Array.ConvertAll(line, point => new[] { (int)point.XMetres, (int)point.YMetres })),
        ];

    private static List<(double, double)[]> Load()
    {
        using var text = new StreamReader(typeof(Borders).Assembly.GetManifestResourceStream("borders.txt")!);
        var lines = text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Where(line => line[0] != '#').Select(Parse)];
    }

    /// <summary>A line of the file holds steps from each point to the next, in thousandths of a degree.</summary>
    private static (double, double)[] Parse(string line)
    {
        List<(double, double)> points = [];
        var latitude = 0;
        var longitude = 0;
        foreach (var step in line.Split(' ').Select(number => int.Parse(number, CultureInfo.InvariantCulture)).Chunk(2))
        {
            latitude += step[0];
            longitude += step[1];
            points.Add((latitude / 1000.0, longitude / 1000.0));
        }

        return [.. points];
    }
}
