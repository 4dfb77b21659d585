using System.Globalization;
using Roostcount.Import.Tables;
using Roostcount.Radar.Sources;
using Roostcount.Tracking;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>The detector, tracker and scorer through the program itself, on mornings and scans that they were not trained on.</summary>
internal static class DetectorBench
{
    // Set aside before the model was trained: no scan of these stations was a background. See docs/validation.md.
    private static readonly string[] RoostFree =
    [
        "KABR",
        "KAKQ",
        "KAMA",
        "KATX",
        "KCBW",
        "KCCX",
        "KDMX",
        "KENX",
        "KLSX",
        "KTYX",
        "PAHG",
    ];

    public static Task RunAsync()
    {
        using var product = new Product();
        var labels = Circles(Shared("data/roost-frames/labels.csv"), "scan")
            .FindAll(label => label.Cell("split") == "validation");
        var scans = product.Archive([.. labels.Select(label => label.Scan).Distinct()]);
        var rings = Detect(product, scans, "--min-score", "0.05");
        Console.WriteLine(
            $"AP on {labels.Count} circles: {AveragePrecision(rings, labels, 0.5):0.000} at IoU 0.5, {AveragePrecision(rings, labels, 0.3):0.000} at IoU 0.3"
        );

        var free = RoostFree
            .SelectMany(station => Directory.GetFiles(Shared("data"), $"{station}*", SearchOption.AllDirectories))
            .ToArray();
        Console.WriteLine(
            $"{Detect(product, free).Count} detections on {free.Length} roost-free scans, and {free.Sum(scan => Detect(product, scan).Count)} with each scan alone"
        );
        var (roosts, found) = (
            Circles(Shared("data/level2/roosts.csv"), "file"),
            Detect(product, Shared("data/level2/KDOX20111001_110612_V04.gz"))
        );
        Console.WriteLine(
            $"{roosts.Count(roost => found.Exists(ring => ring.Circle.Overlap(roost.Circle) >= 0.3))} of {roosts.Count} roosts at IoU 0.3 on a lone scan, in {found.Count} detections"
        );
        Tracks(product, scans, labels);
        return Task.CompletedTask;
    }

    private static void Tracks(Product product, string scans, List<Labelled> labels)
    {
        var config = Path.Combine(product.Folder, "all-year.json");
        File.WriteAllText(config, """{ "seasons": [{ "start": "01-01", "end": "12-31" }], "window": { "minutesBefore": 60 } }""");
        foreach (var year in labels.Select(label => label.Scan[..8]).Distinct())
        {
            product.Run(
                "run",
                "--station",
                year[..4],
                "--from",
                $"{year[4..]}-01-01",
                "--to",
                $"{year[4..]}-12-31",
                "--source",
                scans,
                "--config",
                config
            );
        }

        var exported = Path.Combine(product.Folder, "tracks.csv");
        product.Run("export", "tracks", "--out", exported);
        var ours = Circles(exported, "filename")
            .Where(box => box.Cell("probability") != "")
            .GroupBy(box => box.Cell("track_id"))
            .ToList();
        var truths = labels.GroupBy(label => (label.Scan[..12], label.Cell("track"))).ToList();
        var longer = truths.FindAll(track => track.Count() >= 3);
        double Chance(IEnumerable<Labelled> track) => track.First().Number("probability");
        var likely = ours.FindAll(track => Chance(track) >= 0.5);
        Console.WriteLine(
            $"Of {longer.Count} tracks on three frames or more, {longer.Count(truth => ours.Exists(track => Follows(track, truth)))} are found as tracks, "
                + $"and {longer.Count(truth => likely.Exists(track => Follows(track, truth)))} are guessed to be roosts"
        );

        var isRoost = ours.ConvertAll(track => track.Any(box => labels.Exists(label => Matches(box, label))));
        var count = isRoost.Count(roost => roost);
        Console.WriteLine(
            $"Of our {ours.Count} tracks {count} lie on a labelled roost, and the scorer expects {ours.Sum(Chance):0}. AP: "
                + $"{new Ranking(ours.Select(Chance).Zip(isRoost), count).AveragePrecision:0.000} by the scorer, "
                + $"{new Ranking(ours.Select(track => track.Max(box => box.Number("det_score"))).Zip(isRoost), count).AveragePrecision:0.000} by best score"
        );
    }

    /// <summary>One track of ours matches at least half of the labelled circles, and two at the least.</summary>
    private static bool Follows(IEnumerable<Labelled> track, IEnumerable<Labelled> truth) =>
        truth.Count(label => track.Any(box => Matches(box, label))) >= Math.Max(2, truth.Count() / 2.0);

    private static bool Matches(Labelled one, Labelled other) =>
        one.Scan == other.Scan && one.Circle.Overlap(other.Circle) >= 0.3;

    private static double AveragePrecision(List<Labelled> rings, List<Labelled> labels, double leastOverlap)
    {
        var free = labels.ToHashSet();
        return new Ranking(
            [
                .. rings
                    .OrderByDescending(ring => ring.Number("score"))
                    .Select(ring =>
                        (
                            ring.Number("score"),
                            free.Where(label => label.Scan == ring.Scan).MaxBy(label => label.Circle.Overlap(ring.Circle))
                                is { } best
                                && best.Circle.Overlap(ring.Circle) >= leastOverlap
                                && free.Remove(best)
                        )
                    ),
            ],
            labels.Count
        ).AveragePrecision;
    }

    private static List<Labelled> Detect(Product product, params string[] arguments)
    {
        var path = Path.Combine(product.Folder, "rings.csv");
        File.WriteAllText(path, product.Run(["detect", .. arguments]));
        return Circles(path, "file");
    }

    private static List<Labelled> Circles(string path, string scanColumn) =>
        Table
            .Read(path, name => name == scanColumn || name is "x" or "x_m", scanColumn)
            .Rows.ConvertAll(row => new Labelled(row, scanColumn));

    private sealed class Labelled(Row row, string scanColumn)
    {
        public string Scan => field ??= $"{ScanName.Parse(Cell(scanColumn))}";

        public Circle Circle =>
            row.Table.Find("x_m") is null
                ? new(Radar.Frames.Frame.XMetres(Number("x")), Radar.Frames.Frame.YMetres(Number("y")), Number("radius"))
                : new(Number("x_m"), Number("y_m"), Number("radius_m"));

        public string Cell(string column) => row[row.Table.Require(column)];

        public double Number(string column) => double.Parse(Cell(column), CultureInfo.InvariantCulture);
    }
}
