using System.Globalization;
using MathNet.Numerics.Statistics;
using Roostcount.Import.Tables;
using Roostcount.Radar.Sources;
using Roostcount.Surveys.Scoring;
using Roostcount.Tracking.Days;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>The detector, tracker and scorer through the program itself, on mornings and scans that they were not trained on.</summary>
internal static class DetectorBench
{
    // The stations of TEST_SCANS in training/prepare.py, none of whose scans was a background.
    private static readonly string[] RoostFree = ["KABR", "KAKQ", "KAMA", "KATX", "KCBW", "KCCX", "KDMX", "KENX", "KLSX", "KTYX", "PAHG"];

    private static readonly double[] RadiusFactors = [0.7, 0.8, 0.9, 1.1, 1.25];

    public static Task RunAsync()
    {
        using var prepared = new PreparedFrames();
        using var product = new Product();
        var (labels, scans) = (prepared.Labels, prepared.Mornings());
        var birds = new CircleBirds(scans);

        var (boxes, days) = Count(product, scans);
        Console.WriteLine("With the rescaled radii, where there are any:");
        new TrackFigures(boxes, labels.ConvertAll(label => label.Rescaled()), birds).PrintRoosts();
        Console.WriteLine("With circles of one style:");
        var tracks = new TrackFigures(boxes, labels, birds);
        tracks.PrintRoosts();
        tracks.PrintTracks();
        tracks.PrintDays(days);
        tracks.PrintAccepted();

        var rings = new RingFigures(Detect(product, scans, "--min-score", "0.05"), labels);
        rings.PrintPrecision();
        rings.PrintRadii(birds);
        return Task.CompletedTask;
    }

    /// <summary>Recall under clear-air echo, and false rings.</summary>
    public static Task SkiesAsync()
    {
        using var prepared = new PreparedFrames();
        using var product = new Product();
        var skies = prepared.Skies();
        var falseRings = Detect(product, skies);
        var worst = falseRings.CountBy(ring => ring.Morning).Select(run => run.Value).DefaultIfEmpty().Max();
        Console.WriteLine($"{falseRings.Count} false rings on {Files(skies, "*").Length} backgrounds in runs, and {worst} in the worst run");
        var boxes = Count(product, skies).Boxes.FindAll(box => box.Cell("probability") != "");
        Console.WriteLine(
            $"They give {From(LabelledDay.WorthALook).DistinctBy(box => box.Cell("track_id")).Count()} tracks that are shown, "
                + $"and up to {From(DayCounter.WorthCounting).DistinctBy(box => box.Scan).Count()} scans of which more is downloaded"
        );
        if (prepared.Split == "test")
        {
            Summers(product, prepared);
            LevelTwoScans(product);
        }

        return Task.CompletedTask;

        IEnumerable<TableCircle> From(double chance) => boxes.Where(box => box.Number("probability") >= chance);
    }

    /// <summary>How a labelled roost's birds change with its circles. No detector has a part in it.</summary>
    public static Task RadiusAsync()
    {
        using var prepared = new PreparedFrames();
        var birds = new CircleBirds(prepared.Mornings());
        var roosts = prepared.Labels.GroupBy(label => (label.Morning, label.Cell("track"))).Where(roost => birds.OfTrack(roost) > 0).ToList();
        foreach (var factor in RadiusFactors)
        {
            Print($"{factor} times the radius", roosts, label => label with { Circle = label.Circle with { RadiusMetres = factor * label.Circle.RadiusMetres } });
        }

        foreach (var station in roosts.Where(roost => roost.All(label => label.HasRescaled)).GroupBy(roost => roost.First().Station))
        {
            Print($"the rescaled radii at {station.Key}", station, label => label.Rescaled());
        }

        return Task.CompletedTask;

        void Print(string what, IEnumerable<IEnumerable<TableCircle>> some, Func<TableCircle, TableCircle> changed)
        {
            var ratios = some.Select(roost => birds.OfTrack(roost.Select(changed)) / birds.OfTrack(roost)).ToList();
            Console.WriteLine($"With {what}, {ratios.Count} roosts count {ratios.Median():0.00} as many ({ratios.Percentile(10):0.00} to {ratios.Percentile(90):0.00})");
        }
    }

    private static void Summers(Product product, PreparedFrames prepared)
    {
        foreach (var folder in prepared.Summers.Prepend("frames"))
        {
            Console.WriteLine($"Recall in sequence, {folder}: {new RingFigures(Detect(product, prepared.Mornings(folder)), prepared.Labels).Recall:0.000}");
        }
    }

    private static void LevelTwoScans(Product product)
    {
        var free = RoostFree.SelectMany(station => Files(Shared("data"), $"{station}*")).ToArray();
        Console.WriteLine(
            $"{Detect(product, free).Count} rings on {free.Length} roost-free scans, and {free.Sum(scan => Detect(product, scan).Count)} with each scan alone"
        );
        var shortRange = Files(Shared("data/cfradial"), "*.nc").Where(path => !path.Contains("KDOX") && !path.Contains("rhi")).ToArray();
        Console.WriteLine($"{shortRange.Sum(scan => Detect(product, scan).Count)} rings on {shortRange.Length} CfRadial files of other radars");
        var roosts = TableCircle.Read(Shared("data/level2/roosts.csv"), "file");
        var found = Detect(product, Shared("data/level2/KDOX20111001_110612_V04.gz"));
        Console.WriteLine($"{roosts.Count(roost => found.Exists(roost.Matches))} of {roosts.Count} roosts on a lone scan, in {found.Count} rings");
    }

    /// <summary>The boxes of every track, and g by morning.</summary>
    private static (List<TableCircle> Boxes, Dictionary<string, double> Days) Count(Product product, string scans)
    {
        var config = Path.Combine(product.Folder, "all-year.json");
        File.WriteAllText(config, """{ "seasons": [{ "start": "01-01", "end": "12-31" }], "window": { "minutesBefore": 60 } }""");
        foreach (var year in Files(scans, "*").Select(path => ScanName.Parse(path)!.Value).GroupBy(scan => (scan.Station, scan.Time.Year)))
        {
            var (first, last) = ($"{year.Min(scan => scan.Time):yyyy-MM-dd}", $"{year.Max(scan => scan.Time):yyyy-MM-dd}");
            product.Run("run", "--station", year.Key.Station, "--from", first, "--to", last, "--source", scans, "--config", config);
        }

        var (tracks, days) = (Path.Combine(product.Folder, "tracks.csv"), Path.Combine(product.Folder, "days.csv"));
        product.Run("export", "tracks", "--out", tracks);
        product.Run("export", "days", "--out", days);
        var table = Table.Read(days, name => name == "date", "date");
        var (station, date, birds) = (table.Require("station"), table.Require("date"), table.Require("detector_birds"));
        var counted = table.Rows.Where(row => row[birds] != "");
        return (
            TableCircle.Read(tracks, "filename"),
            counted.ToDictionary(row => row[station] + row[date].Replace("-", ""), row => double.Parse(row[birds], CultureInfo.InvariantCulture))
        );
    }

    private static string[] Files(string folder, string pattern) => Directory.GetFiles(folder, pattern, SearchOption.AllDirectories);

    private static List<TableCircle> Detect(Product product, params string[] arguments)
    {
        var path = Path.Combine(product.Folder, "rings.csv");
        var table = product.Run(["detect", .. arguments]);
        File.WriteAllText(path, table);
        return table.Trim().Contains('\n') ? TableCircle.Read(path, "file") : [];
    }
}
