using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>The report and the page's views of findings, on the 35 shared seasons with 30 simulated reviews each, and on a tenth of them.</summary>
internal static class ReportBench
{
    public static async Task RunAsync()
    {
        using var files = new Product();
        Execute("python3", Shared("tools/tracks-with-birds"), files.Folder);
        var all = Directory.GetFiles(files.Folder, "*.txt");
        using var few = Screened(files.Folder, [.. all.Where(path => Regex.IsMatch(path, "KCLE_201[567]"))]);
        TimeReport(few, "3 seasons");
        using var product = Screened(files.Folder, all);
        TimeReport(product, "35 seasons");

        await using var browser = await Chromium.StartAsync();
        var (page, address) = (browser.Page, product.Serve());
        await page.GotoAsync(address);
        await page.WaitForSelectorAsync(".surveys");
        foreach (var station in new[] { "KCLE", "KBUF", "KMKX" })
        {
            await TimeView(
                $"the findings of {station} 2017",
                () => page.GotoAsync($"{address}#/findings/{station}/2017"),
                $"h2:text('{station} over')"
            );
        }

        await TimeView("a site's mornings", () => page.ClickAsync(".sites td a"), ".mornings");
        await TimeView("the overlaps of seven stations", () => page.ClickAsync(".overlaps button"), ".overlaps table");

        async Task TimeView(string what, Func<Task> open, string shown)
        {
            var watch = Stopwatch.StartNew();
            await open();
            await page.WaitForSelectorAsync(shown);
            Report(what, watch.Elapsed.TotalSeconds);
        }
    }

    private static void TimeReport(Product product, string what)
    {
        var watch = Stopwatch.StartNew();
        product.Run("report", "--out", Path.Combine(product.Folder, "report"));
        Report($"report on {what}, founding their sites", watch.Elapsed.TotalSeconds);
    }

    /// <summary>Each drawn day is reviewed with the real screeners' labels.</summary>
    private static Product Screened(string folder, string[] files)
    {
        var labels = File.ReadLines(Path.Combine(folder, "answers.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(
                cells => (cells[0], DateOnly.Parse(cells[1], CultureInfo.InvariantCulture), cells[2]),
                cells => Review.Vocabulary.Parse<TrackLabel>(cells[3])!.Value
            );
        var product = new Product();
        product.Run(["import", .. files]);
        using var database = Database.Open(new DataFolder(product.Data));
        var ledger = new SurveyLedger(database, new(new()), new(), TimeProvider.System);
        while (ledger.Totals().Where(total => total.Waiting.Count > 0).ToList() is [_, ..] waiting)
        {
            waiting.ForEach(total =>
                ledger.Ledger.Write(
                    (db, rules) =>
                    {
                        db.Reviews.AddRange(
                            total.Waiting.Select(draw =>
                                ReviewOf(LabelledDay.Load(db, draw.Station, draw.Date).Day, rules)
                            )
                        );
                        ledger.DayKeeper.Settle(db, rules, total.Station, [.. total.Waiting.Select(draw => draw.Date)]);
                        ledger.SurveyQueue.TopUp(db, db.Surveys.Find(total.SurveyId)!);
                        return true;
                    }
                )
            );
        }

        return product;

        DayReview ReviewOf(Day day, RulesInForce rules)
        {
            var tracks = day.Tracks.ConvertAll(track => new ReviewedTrack(
                track.Number,
                labels[(day.Station, day.Date, $"{track.Number}")],
                track.Boxes,
                track.Birds,
                null
            ));
            return new()
            {
                DayId = day.Id,
                DayRevision = day.Revision,
                Reviewer = "simulated",
                At = DateTime.UtcNow,
                Birds = tracks.Where(track => track.Label.IsRoost()).Sum(track => track.Birds),
                Tracks = tracks,
                Basis = new(rules.Today.ToJson(), null, null),
            };
        }
    }
}
