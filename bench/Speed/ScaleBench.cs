using System.Diagnostics;
using Microsoft.Playwright;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>Whole commands, each a new process, at one size and at ten times that.</summary>
internal static class ScaleBench
{
    public static Task RunAsync()
    {
        foreach (var (days, each) in new[] { (10, 27), (10, 6), (100, 6) })
        {
            using var product = new Product();
            var scans = PageBench.Repeated(product, "KLOT20210729_123848_V06", "KLOT", days, each);
            Measure(
                product,
                $"run, {days} days of {each} large scans",
                "run",
                "--station",
                "KLOT",
                "--from",
                "2019-07-01",
                "--to",
                new DateOnly(2019, 7, 1).AddDays(days - 1).Iso(),
                "--source",
                scans
            );
        }

        return Task.CompletedTask;
    }

    public static Task ImportAsync()
    {
        var exports = Directory.GetFiles(Shared("data/screened-tracks")).Order().ToList();
        foreach (var files in new[] { exports.FindAll(path => path.Contains("KGRB", StringComparison.Ordinal))[..3], exports })
        {
            using var product = new Product();
            var rows = files.Sum(path => Import.Tables.TableText.Read(path).Count(letter => letter == '\n') - 1);
            Measure(product, $"import, {rows} rows", ["import", .. files]);
        }

        return Task.CompletedTask;
    }

    /// <summary>143 stations × 10 seasons of simulated counts, each with its queue.</summary>
    public static Task NetworkAsync() => ManySeasonsAsync(stations: 143, seasons: 143 * 10);

    /// <summary>The same, of the size of the published study of the Great Lakes.</summary>
    public static Task LabAsync() => ManySeasonsAsync(stations: 12, seasons: 246);

    private static async Task ManySeasonsAsync(int stations, int seasons)
    {
        using var product = new Product();
        var (table, random) = (Path.Combine(product.Folder, "counts.csv"), new Random(1));
        await File.WriteAllLinesAsync(
            table,
            (
                from season in Enumerable.Range(0, seasons)
                let station = StationTable.All.ElementAt(season % stations)
                let year = 2000 + season / stations
                from day in Enumerable.Range(0, 153)
                select $"{station.Id},{new DateOnly(year, 6, 1).AddDays(day).Iso()},{random.Next(3) * random.Next(20_000)}"
            ).Prepend("station,date,count")
        );
        Measure(product, $"import, {seasons} seasons of 153 days, with their draws", "import", table);
        using (var database = Database.Open(new DataFolder(product.Data)))
        {
            Console.WriteLine(
                $"{database.Read(db => db.Surveys.Count())} surveys, in {new FileInfo(database.Description).Length >> 20} MB"
            );
        }

        Measure(product, "export totals", "export", "totals");
        await using var browser = await Chromium.StartAsync();
        var address = product.Serve();
        await TimeHomePage(browser.Page, address, "as the server starts");
        await TimeHomePage(browser.Page, address, "again");
        await using var newcomer = await Chromium.StartAsync();
        await TimeHomePage(newcomer.Page, address, "in a new browser");
    }

    private static async Task TimeHomePage(IPage page, string address, string when)
    {
        await page.GotoAsync("about:blank");
        var watch = Stopwatch.StartNew();
        await page.GotoAsync(address, new() { WaitUntil = WaitUntilState.Commit });
        await page.EvaluateAsync(Chromium.Until("document.querySelector('.surveys tbody tr')?.offsetHeight"));
        Report($"the home page in Chromium, {when}", watch.Elapsed.TotalSeconds);
        await page.WaitForLoadStateAsync(LoadState.NetworkIdle);
    }

    private static void Measure(Product product, string what, params string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(Product.Executable, [.. arguments, "--data", product.Data])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        var peak = 0L;
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        Trace.Assert(process.ExitCode == 0, $"{what} failed.");
        Report($"{what}: peak {peak >> 20} MB", watch.Elapsed.TotalSeconds);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
