using System.Diagnostics;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>Short commands, start-up included, on 20 real seasons of tracks whose birds are partly simulated.</summary>
internal static class StartBench
{
    private const int Runs = 5;

    private static readonly string[] Stations = ["KAPX", "KBUF", "KCLE", "KDLH"];

    public static Task RunAsync()
    {
        using var files = new Product();
        Execute("python3", Shared("tools/tracks-with-birds"), files.Folder);
        var tables = Stations.SelectMany(station => Directory.GetFiles(files.Folder, $"*_{station}_*.txt")).Order().ToList();
        var seasons = tables.Count(path => Path.GetFileName(path).StartsWith("tracks_", StringComparison.Ordinal));

        using var product = new Product();
        var import = Seconds(() => product.Run(["import", .. tables]));
        Report($"import of {seasons} seasons at once, for each season", import / seasons);
        Report($"status on those {seasons} seasons", Median(() => product.Run("status")));
        Report("export totals", Median(() => product.Run("export", "totals")));
        Report("--help", Median(() => product.Run("--help")));

        var oneSeason = tables.FindAll(path => path.Contains("KCLE_2017", StringComparison.Ordinal));
        Report("import of one season alone, into a new folder", Median(() => ImportAfresh(oneSeason)));
        return Task.CompletedTask;
    }

    private static void ImportAfresh(List<string> tables)
    {
        using var product = new Product();
        product.Run(["import", .. tables]);
    }

    private static double Median(Action command) =>
        Enumerable.Range(0, Runs).Select(_ => Seconds(command)).Order().ElementAt(Runs / 2);

    private static double Seconds(Action command)
    {
        var watch = Stopwatch.StartNew();
        command();
        return watch.Elapsed.TotalSeconds;
    }
}
