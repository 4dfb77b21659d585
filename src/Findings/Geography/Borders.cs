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
        return
        [
            .. text.ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Where(line => line[0] != '#')
                .Select(line =>
                {
                    var (latitude, longitude) = (0, 0);
                    return line.Split(' ')
                        .Select(step => int.Parse(step, CultureInfo.InvariantCulture))
                        .Chunk(2)
                        .Select(step => ((latitude += step[0]) / 1000.0, (longitude += step[1]) / 1000.0))
                        .ToArray();
                }),
        ];
    }
}
