using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Storage;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Sites;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>What the scorer makes of clear tracks at three known bat caves, by their hour and their size. They have no labels.</summary>
internal static class BatBench
{
    private const string Station = "KEWX";
    private const double ClearScore = 0.5;

    private static readonly double[] Minutes = [-60, -30, 0, 30];
    private static readonly double[] RadiiKm = [8, 15, 25];

    public static Task RunAsync()
    {
        using var product = new Product();
        Directory.CreateDirectory(product.Data);
        File.WriteAllText(Path.Combine(product.Data, "roostcount.json"), """{ "species": "bats", "seasons": [{ "start": "03-01", "end": "10-31" }] }""");
        product.Run("site", "import", Shared("data/bats/caves.csv"));
        product.Run(["import", .. Directory.GetFiles(Shared("data/bats"), "*.gz")]);
        using var database = Database.Open(new DataFolder(product.Data));
        var (map, days) = database.Read(db => (SiteMap.Load(db, Station), db.Surveys.ToList().SelectMany(survey => LabelledDay.Load(db, survey)).ToList()));
        var tracks = (
            from day in days
            let sunset = SunTimes.Of(SunEvent.Sunset, StationTable.Get(Station), day.Day.Date)
            from track in day.Day.Tracks
            where track.Boxes.Count(box => box.Score is not null) > 1 && track.Boxes.Max(box => box.Score) >= ClearScore
            where map.SiteOf(RoostStart.Of(track.Boxes, null))?.Name is not null
            select (Minutes: (track.Boxes[0].Time - sunset).TotalMinutes, Km: track.Boxes[^1].RadiusMetres / 1000, Chance: day.ProbabilityOf(track.Number) ?? 0)
        ).ToList();
        Print("minutes from sunset", Minutes, tracks.Select(track => (track.Minutes, track.Chance)));
        Print("km of last radius", RadiiKm, tracks.Select(track => (track.Km, track.Chance)));
        return Task.CompletedTask;
    }

    private static void Print(string unit, double[] bounds, IEnumerable<(double Value, double Chance)> tracks)
    {
        foreach (var bin in tracks.GroupBy(track => bounds.Count(bound => bound <= track.Value)).OrderBy(bin => bin.Key))
        {
            var range = bin.Key == 0 ? $"under {bounds[0]}" : $"from {bounds[bin.Key - 1]}";
            Console.WriteLine($"{range} {unit}: {bin.Count()} tracks, {bin.Average(track => track.Chance >= LabelledDay.LikelyRoost ? 1.0 : 0):0.00} likely");
        }
    }
}
