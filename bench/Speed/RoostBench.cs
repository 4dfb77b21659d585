using System.Diagnostics;
using Microsoft.Playwright;
using Roostcount.Storage;
using Roostcount.Surveys.Sites;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>The 21 screened years of each shared station: how many sites they make, and how soon a site's page opens.</summary>
internal static class RoostBench
{
    public static async Task RunAsync()
    {
        using var product = new Product();
        string[] folders = ["data/screened-tracks", "data/screened-tracks-other-years"];
        foreach (var station in folders.SelectMany(folder => Directory.GetFiles(Shared(folder))).GroupBy(path => Path.GetFileName(path).Split('_')[2]).OrderBy(files => files.Key))
        {
            product.Run(["import", .. station]);
            using var database = Database.Open(new DataFolder(product.Data));
            var (map, days) = database.Read(db => (SiteMap.Load(db, station.Key), PlacedDay.Load(db, station.Key)));
            var confirmed = days.Where(day => day.IsLabelled).SelectMany(day => day.Roosts).ToList();
            Console.WriteLine($"{station.Key}: {map.Sites.Count()} sites hold {confirmed.Count(roost => map.SiteOf(roost) is not null)} of {confirmed.Count} confirmed roosts");
        }

        // A named site comes first in the list, and the busiest found ones follow.
        product.Run("site", "add", "Long Point", "--at", "42.58,-80.43");
        await using var browser = await Chromium.StartAsync();
        var (page, address) = (browser.Page, product.Serve());
        await page.GotoAsync($"{address}#/sites");
        foreach (var row in Enumerable.Range(0, 5))
        {
            await page.WaitForSelectorAsync(".roosts tbody a");
            await page.WaitForLoadStateAsync(LoadState.NetworkIdle);
            var link = page.Locator(".roosts tbody a").Nth(row);
            var name = await link.TextContentAsync();
            var watch = Stopwatch.StartNew();
            await link.EvaluateAsync("link => link.click()");
            await page.EvaluateAsync(Chromium.Until("document.querySelector('.roost tbody tr')?.offsetHeight"));
            Report($"the page of {name}", watch.Elapsed.TotalSeconds);
            await page.EvaluateAsync(Chromium.Until("!document.querySelector('.roost').textContent.includes('Estimating')"));
            Report("  with its seasons' estimates", watch.Elapsed.TotalSeconds);
            await page.GoBackAsync();
        }
    }
}
