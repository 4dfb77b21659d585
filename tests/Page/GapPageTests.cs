using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>How the page shows unknown and stale days, and lets them be accepted.</summary>
public sealed class GapPageTests : IDisposable
{
    private const string Markup = "<img src=x> radar `down`";
    private static readonly DateOnly First = new(2020, 8, 1);
    private readonly Lab _lab = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-04");

    public GapPageTests() => _ = Needs.Chromium;

    public void Dispose() => _lab.Dispose();

    private async Task Count(int days, params string[] more) =>
        (await _lab.Process($"{First:O}", $"{First.AddDays(days - 1):O}", ["--source", _lab.Scans, .. more])).Succeeded();

    private Task<Site> Serve() => _lab.Serve("serve", "--source", _lab.Scans);

    /// <summary>The first day is counted, the second has no scans, and the other two are not processed.</summary>
    private async Task<Site> ServeOneScreenedDay()
    {
        Mornings.Simulate(_lab.Scans, First);
        await Count(days: 2);
        var site = await Serve();
        await site.ScreenQueue();
        return site;
    }

    [SlowFact]
    public async Task Every_total_says_how_many_days_it_lacks_and_a_day_not_judged_is_one()
    {
        Mornings.Simulate(_lab.Scans, First);
        Mornings.Simulate(_lab.Scans, First.AddDays(2));
        await Count(days: 3);
        _lab.Store([0, 1], length: 4, station: "KCLE");
        await using var site = await Serve();
        await site.Submit(await site.Day(First));
        await site.Submit(await site.Day(First, "KCLE"));
        await site.Submit(await site.Day(First.AddDays(1), "KCLE"));
        await using var desk = await Desk.Open($"{site.Address}");

        await desk.GoTo(site, First.AddDays(2));
        await desk.Sees("#season-total", "lacks 2 days");
        await desk.Press("c");
        await desk.Sees("dialog", "Its birds will be unknown");
        await desk.GiveReason("rain");

        await desk.Sees("#toast", "lacks 3 days");
        await desk.Sees(".summary .lacks", "Lacks 3 days");
        await desk.Sees(".month .lacks", "lacks 3 days");
        await desk.Page.GetByLabel("Show as").SelectOptionAsync("list");
        Assert.Equal(["2", "3"], await desk.Page.Locator(".surveys td:nth-child(5)").AllInnerTextsAsync());
        Assert.Equal(["1", "2"], await desk.Read(".overview .figure text[fill*=second]", "firstChild.data"));
        string[] gaps = ["unknown: no usable scans", "unknown: cannot be judged", "unknown: not processed"];
        var unknown = desk.Page.Locator(".days .unknown");
        Assert.Equal(gaps.Select((gap, index) => $"Aug {index + 2}: {gap}"), await desk.Read(".days .unknown", "ariaLabel"));
        Assert.Equal("\"?\"", await unknown.First.EvaluateAsync<string>("one => getComputedStyle(one, '::after').content"));
        var legend = await desk.Page.InnerTextAsync(".key");
        Assert.All(gaps, gap => Assert.Contains(gap, legend));
        Assert.DoesNotContain("zero", await desk.Page.TextContentAsync("main"));

        var command = desk.Page.Locator(".reasons code").First;
        await Assertions.Expect(command).ToBeHiddenAsync();
        await desk.Page.GetByText("1 day of the season is not processed", new() { Exact = true }).ClickAsync();
        await Assertions.Expect(command).ToBeVisibleAsync();
        Assert.StartsWith(
            "roostcount run --station KDOX --from 2020-08-04 --to 2020-08-04 --source /",
            await command.InnerTextAsync()
        );
        await desk.IsAccessible();

        await unknown.First.ClickAsync();
        await desk.Sees(".gap", "This day is unknown: no usable scans");
        await desk.GoTo(site, First.AddDays(2));
        await desk.Sees(".gap", "This day is unknown: cannot be judged. The total holds none of its birds.");
        Assert.Empty(desk.Errors);
    }

    [SlowFact]
    public async Task Days_are_accepted_with_a_reason_and_the_acceptance_can_be_withdrawn()
    {
        await using var site = await ServeOneScreenedDay();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.Click("Accept 3 days");
        await desk.Sees("dialog", "holds none of their birds");
        await desk.IsAccessible();
        await desk.Page.Keyboard.TypeAsync(" \n");
        await desk.Sees("dialog:has(input:invalid)", "Accept 3 days");

        // Someone else accepts a day while the dialog is open.
        var other = new { reason = "no archive", to = First.AddDays(1) };
        await Site.Read<SurveyTotal>(await site.Post("api/surveys/KDOX/2020/acceptances", other));
        await desk.Page.GetByLabel("Why is that acceptable?").FillAsync(Markup);
        await desk.Press("Enter", "Enter");
        await desk.Sees("dialog [role=alert]", "have changed since you saw them");
        await desk.Sees("dialog h2", "Accept 2 days");
        await desk.Press("Enter", "Enter");

        await desk.Sees(".summary .badge", "final");
        await desk.Sees(".summary .lacks", "Lacks 3 days");
        await desk.Sees(".acceptance:last-of-type", "2 days accepted by local");
        Assert.Equal(["no archive", Markup], await desk.Page.Locator(".acceptance q").AllTextContentsAsync());
        await desk.SeesNo(".summary img, .summary code");
        await desk.IsAccessible();

        await desk.Page.Locator(".acceptance button").Last.ClickAsync();
        await desk.Sees("dialog", Markup);
        await desk.Press("Enter");
        await desk.Sees(".summary .badge", "provisional");
        Assert.Equal("no archive", Assert.Single((await site.Total()).Acceptances).Reason);
        Assert.DoesNotContain(desk.Errors, error => !error.Contains("409"));
    }

    [SlowFact]
    public async Task A_stale_review_comes_back_with_its_labels_and_leads_to_the_next_day()
    {
        List<DateOnly> dates = [First, First.AddDays(1), First.AddDays(2)];
        dates.ForEach(date => Mornings.Simulate(_lab.Scans, date));
        _lab.Set("measurement.queueLength", 1);
        await Count(days: 3);
        await using var site = await Serve();
        var drawn = Assert.Single(await site.Queue()).Date;
        dates.Remove(drawn);
        var chosen = await site.Day(dates[0]);
        var added = new TrackVerdict(TrackLabel.WeatherRoost, Circles: [new(chosen.Scans[0].Time, 0, 20_000, 5000)]);
        var before = await site.Submit(chosen, ReviewOutcome.Screened, added, new(TrackLabel.BadTrack, 1));
        await site.Submit(await site.Day(dates[1]));
        dates.ForEach(date => Mornings.Simulate(_lab.Scans, date, scans: 4));
        await Count(days: 3, "--redo");
        Assert.Null((await site.Day(dates[0])).Tracks[^1].Birds);

        await using var desk = await Desk.Open($"{site.Address}");
        await desk.Sees(".summary .lacks", "2 stale days");
        await desk.Sees(".key", "stale: screened on other scans, tracks, birds or settings");
        await Assertions.Expect(desk.Page.Locator(".days .stale.waiting")).ToHaveCountAsync(2);
        await desk.IsAccessible();

        // A day is still waiting, so an Enter that escaped the dialog would open it.
        await desk.Click("Accept 3 days");
        await desk.Sees("dialog", "stale reviews leave the queue");
        await desk.GiveReason("late scans");
        await desk.Sees(".acceptance", "late scans");
        await desk.Sees("header", "1 day waiting");
        await desk.Click("Withdraw");
        await desk.Press("Enter");
        await desk.Sees("header", "3 days waiting");
        Assert.DoesNotContain(desk.Requests, url => url.EndsWith("/visits", StringComparison.Ordinal));

        await desk.Page.GetByText($"{dates[0]:MMM d} (stale)").ClickAsync();
        await desk.SeesDay(dates[0]);
        await desk.Sees(".badge", "screened by choice");
        await desk.Sees(".gap", "This day is back in the queue. The day has other scans than it was screened on.");
        await desk.Sees(".gap", $"It counted {before.Birds:N0} birds");
        await desk.Sees(".tracks", "bad-track");
        await Assertions.Expect(desk.Page.Locator(".tracks button").Last).ToHaveTextAsync(new Regex("A1weather-roost[1-9]"));
        await desk.IsAccessible();
        await desk.Press("Enter");

        await desk.SeesDay(drawn);
        await desk.Sees("#season-total", "lacks 1 day, has 1 stale");
        Assert.Equal("known", (await site.Day(dates[0])).State);
        Assert.Empty(desk.Errors);
    }
}
