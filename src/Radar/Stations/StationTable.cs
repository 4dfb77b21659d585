using System.Collections.Frozen;
using System.Globalization;

namespace Roostcount.Radar.Stations;

public static class StationTable
{
    private const int Columns = 6;

    private static readonly FrozenDictionary<string, (Station Station, string Place)> ById = Load();

    public static IEnumerable<Station> All => ById.Values.Select(row => row.Station).OrderBy(station => station.Id, StringComparer.Ordinal);

    public static Station? Find(string id) => ById.GetValueOrDefault(id.Trim()).Station;

    /// <exception cref="RadarException">No station has this id.</exception>
    public static Station Get(string id)
    {
        if (Find(id) is { } station)
        {
            return station;
        }

        var typed = id.Trim().ToUpperInvariant();
        var near = All.Select(known => known.Id)
            .Where(known => known[1..] == typed || (typed.Length == 4 && IsSlipOf(typed, known)))
            .ToList();
        throw new RadarException(
            $"There is no radar station '{id}'. "
                + (
                    near.Count > 0
                        ? $"Did you mean {string.Join(" or ", near.Take(4))}?"
                        : "Give a four-letter NEXRAD id, such as KCLE."
                )
        );
    }

    /// <summary>The place that a station is named for, as in "Cleveland, OH".</summary>
    internal static string PlaceOf(Station station) => ById[station.Id].Place;

    private static bool IsSlipOf(string typed, string known) =>
        typed.Zip(known).Count(pair => pair.First != pair.Second) == 1 || typed.Order().SequenceEqual(known.Order());

    private static FrozenDictionary<string, (Station Station, string Place)> Load()
    {
        using var table = new StreamReader(typeof(StationTable).Assembly.GetManifestResourceStream("stations.txt")!);
        return table
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' ', Columns, StringSplitOptions.RemoveEmptyEntries))
            .Select(cells => (Station: new Station(cells[0], Number(cells[1]), Number(cells[2]), Number(cells[3]), cells[4]), cells[5]))
            .ToFrozenDictionary(row => row.Station.Id, StringComparer.OrdinalIgnoreCase);

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}
