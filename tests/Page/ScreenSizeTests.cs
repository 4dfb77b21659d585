using Microsoft.Playwright;
using Roostcount.Tests.Findings;

namespace Roostcount.Tests.Page;

/// <summary>Every view on a small laptop, a tablet and a phone, light and dark.</summary>
public sealed class ScreenSizeTests : IDisposable
{
    private const string TooWide = "document.documentElement.scrollWidth - document.documentElement.clientWidth";

    private const string SmallTargets = """
        [...document.querySelectorAll("button, select, summary, input:not([type=checkbox]), a:is(.button, .date, .state), td > a")]
          .filter((one) => one.checkVisibility() && Math.min(one.offsetWidth, one.offsetHeight) < 43)
          .map((one) => one.outerHTML.slice(0, 80))
        """;

    private const string BadText = """
        [...document.querySelectorAll("svg")].flatMap((figure) => {
          const texts = [...figure.querySelectorAll("text")];
          const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 3 && b.top < a.bottom - 3;
          const isSmall = (one) => parseFloat(getComputedStyle(one).fontSize) * Math.hypot(one.getScreenCTM().a, one.getScreenCTM().b) < 8.5;
          const isOverprinted = (one) => one.textContent === "provisional"
            && texts.some((other) => other !== one && meet(one.getBoundingClientRect(), other.getBoundingClientRect()));
          return texts.filter((one) => isSmall(one) || isOverprinted(one)).map((one) => one.textContent);
        })
        """;

    private readonly Lab _lab = new Lab().WithShortSeason();
    private readonly Lab _real = new();

    public void Dispose()
    {
        _lab.Dispose();
        _real.Dispose();
    }

    [SlowFact]
    public async Task Each_view_fits_can_be_read_and_touched_and_passes_axe()
    {
        _ = Needs.Chromium;
        await _lab.Import("KDOX", 2015, 7);
        await _lab.Import("KDOX", 2016);
        await _lab.Import("KDOX", 2017);
        (await _real.Process("2010-09-20", "2010-09-20", "--source", Mornings.Real("KDOX2010"))).Succeeded();
        await using var site = await _lab.Serve();
        await using var real = await _real.Serve();
        await site.ScreenDrawn();
        (await _lab.Run("study", "add", "bay", "--station", "KDOX", "--years", "2015-2017", "--days", "9")).Succeeded();
        (await _lab.Run("site", "add", "marsh", "--at", "39.4,-75.0")).Succeeded();
        var report = await site.Http.GetStringAsync("api/report.html?station=KDOX&season=2015,2016,2017");
        (int Width, int Height, ColorScheme Colours)[] screens = [(1280, 600, ColorScheme.Light), (820, 1180, ColorScheme.Dark), (390, 844, ColorScheme.Light)];
        (string View, string Part)[] views =
        [
            ($"{site.Address}#/survey/KDOX/2015", ".studies a"),
            ($"{site.Address}#/findings/KDOX/2015", ".trend"),
            ($"{site.Address}#/study/bay", ".answer"),
            ($"{site.Address}#/new-study", ".new-study"),
            ($"{site.Address}#/bulletin/2016-08-10", ".bulletin"),
            ($"{site.Address}#/agreement", ".agreement"),
            ($"{site.Address}#/sites", ".roosts table"),
            ($"{site.Address}#/site/marsh", ".roost :text('In use in')"),
            ($"{real.Address}#/day/KDOX/2010-09-20", ".strip"),
        ];
        foreach (var (width, height, colours) in screens)
        {
            var hasTouch = width < height;
            await using var desk = await Desk.Open("about:blank", hasTouch);
            await desk.Page.SetViewportSizeAsync(width, height);
            await desk.Page.EmulateMediaAsync(new() { ColorScheme = colours });
            await desk.Page.SetContentAsync(report);
            Assert.Equal(0, await desk.Page.EvaluateAsync<int>(TooWide));
            Assert.Empty(await desk.Page.EvaluateAsync<string[]>(BadText));
            foreach (var (view, part) in views)
            {
                await desk.Page.GotoAsync(view);
                await desk.Page.WaitForSelectorAsync(part);
                Assert.Equal((view, 0), (view, await desk.Page.EvaluateAsync<int>(TooWide)));
                Assert.Empty(await desk.Page.EvaluateAsync<string[]>(BadText));
                Assert.Empty(hasTouch ? await desk.Page.EvaluateAsync<string[]>(SmallTargets) : []);
                await desk.IsAccessible();
            }

            await desk.Press("Tab");
            await desk.Sees(".chosen h3", "Track 1");
            await Assertions.Expect(desk.Page.Locator(".submit")).ToBeInViewportAsync(new() { Ratio = 1 });
            var radar = await desk.Page.Locator(".radar").First.BoundingBoxAsync();
            Assert.InRange(radar.Width / radar.Height, 0.8, 1.25);
            if (width > 390)
            {
                await Assertions.Expect(desk.Page.Locator(".tracks li").Nth(4)).ToBeInViewportAsync(new() { Ratio = 0.9f });
            }
        }
    }
}
