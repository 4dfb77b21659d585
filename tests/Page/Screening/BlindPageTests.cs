using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Roostcount.Tests.Evidence;

namespace Roostcount.Tests.Page;

public sealed class BlindPageTests : IDisposable
{
    private readonly Lab _lab = new Lab().Season("08-01", "08-01").Set("measurement.blindShare", 1);

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public async Task A_day_is_screened_blind_through_its_own_routes_and_then_settled_side_by_side()
    {
        _ = Needs.Chromium;
        _lab.Morning(1);
        (await _lab.Count(1, 1)).Succeeded();
        var before = await _lab.ScreenAll();
        await using var site = await _lab.Serve();
        await using var desk = await Desk.Open($"{site.Address}#/blind/KDOX/2020-08-01");
        await desk.SeesDay(August.Day(1));
        Assert.DoesNotMatch("swallow-roost|likely|doubt|[0-9],[0-9]{3}", await desk.Page.Locator(".tracks").InnerTextAsync());
        await desk.IsAccessible();

        await desk.Press("Tab", "2", "ArrowDown");
        await desk.Sees("#toast", "No other day");
        await desk.Page.ReloadAsync();
        await desk.SeesDay(August.Day(1));
        await desk.Sees(".tracks", "swallow-roost");
        await Assertions.Expect(desk.Page.Locator("#day-birds")).ToContainTextAsync(new Regex("^[1-9]"));
        var birds = await desk.Page.Locator("#day-birds").InnerTextAsync();
        await desk.Press("Enter");
        await desk.Sees("dialog", "Without a label");
        Assert.All(desk.Requests.Where(url => url.Contains("/api/")), url => Assert.Matches("/api/(blind-days|me$|wording$|stations/KDOX/borders$)", url));
        await desk.Click("They are no roosts");

        await desk.Sees("h1", "No other day");
        await desk.Click("Take back");
        await desk.SeesDay(August.Day(1));
        await desk.Sees("#day-birds", birds);
        await desk.Press("Enter");
        await desk.Click("They are no roosts");
        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "See the agreement" }).ClickAsync();

        await desk.Sees("h1", "Agreement");
        Assert.Empty(await desk.Read("#toast button", "textContent"));
        Assert.Equal(before["estimate"], (await _lab.Total())["estimate"]);
        await desk.IsAccessible();
        await desk.Page.GetByRole(AriaRole.Link, new() { Name = "KDOX Aug 1, 2020" }).ClickAsync();
        await desk.Page.WaitForSelectorAsync(".compared .strip");
        await desk.IsAccessible();
        await desk.Click("Let the blind review count");
        await desk.Click("Settle it");
        await desk.Sees("#toast", $"Settled. Season: {birds}");
        Assert.Empty(desk.Errors);
    }
}
