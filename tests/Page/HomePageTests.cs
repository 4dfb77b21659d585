using Microsoft.Playwright;
using Roostcount.Radar.Stations;

namespace Roostcount.Tests.Page;

public sealed class HomePageTests : IDisposable
{
    private readonly Lab _lab = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-02");

    public HomePageTests() => _ = Needs.Chromium;

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public async Task The_few_seasons_that_need_attention_come_first_and_all_can_be_filtered_and_sorted()
    {
        var stations = StationTable.All.Take(119).Select(station => station.Id).Append("KMKX").Distinct().Order().ToList();
        string[] lacking = ["KMKX,2018-08-02", $"{stations[1]},2019-08-02"];
        var rows =
            from station in stations.Index()
            from date in new[] { "2018-08-01", "2018-08-02", "2019-08-01", "2019-08-02" }
            where !lacking.Contains($"{station.Item},{date}")
            select $"{station.Item},{date},{100 + station.Index}\n";
        (await _lab.Run("import", "--screened", _lab.Write("counts.csv", "station,date,count\n" + string.Concat(rows)))).Succeeded();
        await using var site = await _lab.Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        var filter = desk.Page.GetByLabel("Filter");
        var cells = desk.Page.Locator(".grid a");

        await desk.Sees("header", $"No day is waiting. Provisional: 2 of {2 * stations.Count} seasons.");
        Assert.Equal([$"{stations[1]} 2019", "KMKX 2018"], await desk.Read(".attention a", "textContent"));
        await desk.Sees(".attention", "1 day of the season is not processed.");
        await desk.Sees(".summary h2", $"{stations[1]} 2019");

        await filter.FillAsync("provisional");
        await Assertions.Expect(cells).ToHaveCountAsync(2);
        await filter.FillAsync("2018 kmkx");
        await Assertions.Expect(cells).ToHaveCountAsync(1);
        await filter.FillAsync("1999");
        await desk.Sees(".surveys .problem", "No season matches “1999”");

        await filter.FillAsync("");
        await desk.Page.GetByLabel("Sort").SelectOptionAsync("most birds first");
        await desk.Sees(".grid tbody th", stations[^1]);
        await desk.Page.GetByLabel("Sort").SelectOptionAsync("most pressing first");
        await desk.Sees(".grid tbody tr:nth-child(2) th", "KMKX");
        await desk.Page.GetByLabel("Show as").SelectOptionAsync("list");
        var listed = desk.Page.Locator(".list tbody tr");
        await Assertions.Expect(listed).ToHaveCountAsync(100);
        await listed.Last.ScrollIntoViewIfNeededAsync();
        await Assertions.Expect(listed).ToHaveCountAsync(200);

        // These counts came screened, so there is neither a detector nor a draw to show.
        await listed.Nth(2).Locator("a").ClickAsync();
        await desk.Sees(".summary h2", "final");
        await Assertions.Expect(desk.Page.Locator(".summary")).ToBeInViewportAsync();
        Assert.DoesNotContain("etector", await desk.Page.InnerTextAsync(".overview"));
        Assert.Equal(["The season by week"], await desk.Read(".overview h3", "textContent"));
    }
}
