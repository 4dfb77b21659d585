using Roostcount.Tests.Findings;

namespace Roostcount.Tests.Page;

public sealed class FindingsPageTests : IDisposable
{
    private readonly Lab _lab = new Lab().WithShortSeason();

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public async Task A_final_total_leads_to_its_report_and_its_map_to_a_sites_mornings()
    {
        _ = Needs.Chromium;
        await _lab.Import("KDOX", 2015, 7);
        await _lab.Import("KDOX", 2016);
        await _lab.Import("KDOX", 2017);
        await _lab.Import("KDIX", 2017);
        await using var site = await _lab.Serve();
        await using var desk = await Desk.Open($"{site.Address}#/findings/KDOX/2017");
        await desk.Sees(".timing", "It has no estimate yet");
        await desk.IsAccessible();
        await site.ScreenDrawn();

        await desk.Page.GotoAsync($"{site.Address}#/survey/KDOX/2015");
        await desk.Sees(".summary .filled", "filled in from their neighbours");
        await desk.SeesNo("a:text('Download the report')");
        await desk.Page.GetByLabel("KDOX 2017").ClickAsync();
        await desk.Sees(".summary", "A bird that stays ten nights counts ten times");
        await desk.Sees(".summary", "since it learns from your labels");
        await desk.Sees(".overview", "A draw is a day that");
        var download = await desk.Page.RunAndWaitForDownloadAsync(() => desk.Page.GetByText("Download the report").ClickAsync());
        Assert.Contains("Roosts at KDOX, 2015 to 2017", File.ReadAllText(await download.PathAsync()));

        var answers = new TaskCompletionSource();
        await desk.Page.RouteAsync("**/api/findings/**", async route =>
        {
            await answers.Task;
            await route.ContinueAsync();
        });
        await desk.Page.GetByText("Sites, timing and trend").ClickAsync();
        await desk.Sees("main", "Working out the findings of KDOX in 2017");
        answers.SetResult();
        await desk.Sees(".timing", "50% of the bird-days had passed by Aug");
        await desk.Sees(".trend", "Screening every day would give");
        await desk.Sees(".trend .badge", "provisional");
        await desk.Click("Compare all stations");
        await desk.Sees(".overlaps table", "KDIX-39.4");
        await desk.Page.Locator(".sites svg a").First.ClickAsync();
        await desk.Sees(".mornings h2", "KDOX-39.4");
        await desk.IsAccessible();
        Assert.Empty(desk.Errors);

        await desk.Page.Locator(".mornings .confirmed").First.ClickAsync();
        await desk.Sees(".history", "screened");

        await desk.Page.GoBackAsync();
        await desk.Page.GetByText("Stations", new() { Exact = true }).ClickAsync();
        await desk.Page.GetByLabel("KDIX", new() { Exact = true }).CheckAsync();
        await desk.Click("Show these");
        await desk.Sees(".trend h2", "KDIX + KDOX");
        Assert.Equal(["KDIX", "KDOX"], await desk.Read(".timing h3", "textContent"));
        await desk.Page.GetByText("‹ 2016").ClickAsync();
        await desk.Sees("h1", "KDIX, KDOX 2016");
        await desk.Sees(".timing", "Not shown, for want of this season: KDIX.");
    }

    [SlowFact]
    public async Task A_month_without_a_screened_day_says_so()
    {
        _ = Needs.Chromium;
        await using var site = await _lab.Set("seasons.0.end", "09-01")
            .Set("measurement.budget", 5)
            .Store(Enumerable.Range(0, 32), length: 32)
            .Serve();
        await site.ScreenQueue();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.Sees(".months", "September");

        var expected = (await _lab.Run("export", "months")).Rows.Select(month => month["days_screened"] == "0").ToList();
        Assert.Contains(true, expected);
        Assert.Equal(
            expected,
            (await desk.Read(".month .lacks", "textContent")).Select(text => text.Contains("no day screened"))
        );
    }
}
