using System.Collections.Frozen;
using System.Globalization;

namespace Roostcount.Radar.Stations;

public static class StationTable
{
    private static readonly FrozenDictionary<string, Station> ById = Load();

    public static IEnumerable<Station> All => ById.Values.OrderBy(station => station.Id, StringComparer.Ordinal);

    public static Station? Find(string id) => ById.GetValueOrDefault(id.Trim());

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

    private static bool IsSlipOf(string typed, string known) =>
        typed.Zip(known).Count(pair => pair.First != pair.Second) == 1 || typed.Order().SequenceEqual(known.Order());

    private static FrozenDictionary<string, Station> Load()
    {
        using var table = new StreamReader(typeof(StationTable).Assembly.GetManifestResourceStream("stations.txt")!);
        return table
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => line[0] != '#')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(cells => new Station(cells[0], Number(cells[1]), Number(cells[2]), Number(cells[3]), cells[4]))
            .ToFrozenDictionary(station => station.Id, StringComparer.OrdinalIgnoreCase);

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }
}
