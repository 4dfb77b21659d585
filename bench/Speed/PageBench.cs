using System.Diagnostics;
using Microsoft.Playwright;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>What a reviewer waits for, in Chromium, on prepared days of 27 full-size scans each.</summary>
internal static class PageBench
{
    private const int Days = 6;

    public static async Task RunAsync()
    {
        await MeasureAsync("KTLX20190715_120037_V06", "large scans");
        await MeasureAsync("KDOX20111001_110612_V04.gz", "scans with roosts");
    }

    private static async Task MeasureAsync(string scan, string kind)
    {
        Console.WriteLine($"On {kind}:");
        using var product = new Product();
        var station = scan[..4];
        var scans = Repeated(product, scan, station, Days, 27);
        product.Run("run", "--station", station, "--from", "2019-07-01", "--to", $"2019-07-0{Days}", "--source", scans);
        var address = product.Serve();
        await using var browser = await Chromium.StartAsync();
        var page = browser.Page;
        for (var day = 1; day <= Days; day++)
        {
            await page.APIRequest.GetAsync($"{address}/api/days/{station}/2019-07-0{day}/frames", new() { Timeout = 0 });
        }

        var requests = 0;
        page.Request += (_, _) => Interlocked.Increment(ref requests);
        await page.GotoAsync(address);
        await page.GetByText("Screen the next day").ClickAsync();
        List<double> nextDay = [],
            count = [];
        var whileStepping = 0;
        for (var day = 1; day < Days; day++)
        {
            // A reviewer looks at the day for a few seconds, and meanwhile the next one loads.
            await page.WaitForSelectorAsync(".stage[aria-busy=false]");
            await Task.Delay(2500);
            var before = requests;
            for (var step = 0; step < 20; step++)
            {
                await page.Keyboard.PressAsync(step < 10 ? "ArrowRight" : "ArrowLeft");
            }

            whileStepping += requests - before;
            await page.Keyboard.PressAsync("a");
            count.Add(
                await Timed(
                    page,
                    "Control+Shift+ArrowUp",
                    "/^A1.*[0-9]$/.test(document.querySelector('.tracks [aria-current]')?.textContent)"
                )
            );

            // It may lie on a roost, which Enter would ask about.
            await page.Keyboard.PressAsync("Delete");
            var title = await page.TitleAsync();
            nextDay.Add(
                await Timed(page, "Enter", $"document.title !== '{title}' && document.querySelector('.stage[aria-busy=false]')")
            );
        }

        Report(
            $"from Enter until the next day is drawn (slowest {nextDay.Max() * 1000:0} ms)",
            nextDay.Order().ElementAt(nextDay.Count / 2)
        );
        Report(
            $"from adding a circle until its count shows (slowest {count.Max() * 1000:0} ms)",
            count.Order().ElementAt(count.Count / 2)
        );
        Console.WriteLine($"The last day shows {await page.Locator(".strip").CountAsync()} strips.");
        Console.WriteLine($"{whileStepping} requests in {20 * (Days - 1)} steps between scans");
    }

    /// <summary>A folder in which one real scan stands for every scan of some July mornings.</summary>
    public static string Repeated(Product product, string file, string station, int days, int scans)
    {
        var folder = Directory.CreateDirectory(Path.Combine(product.Folder, $"repeated-{days}")).FullName;
        for (var day = 0; day < days; day++)
        {
            var (start, _) = new Radar.Sun.ScanWindow().On(
                Radar.Stations.StationTable.Get(station),
                new DateOnly(2019, 7, 1).AddDays(day)
            );
            for (var scan = 0; scan < scans; scan++)
            {
                File.CreateSymbolicLink(
                    Path.Combine(folder, $"{new Radar.Sources.ScanName(station, start.AddMinutes(1 + 4.4 * scan))}_V06"),
                    Shared($"data/level2/{file}")
                );
            }
        }

        return folder;
    }

    private static async Task<double> Timed(IPage page, string key, string until)
    {
        var watch = Stopwatch.StartNew();
        await page.Keyboard.PressAsync(key);
        await page.EvaluateAsync(Chromium.Until(until));
        return watch.Elapsed.TotalSeconds;
    }
}
