using Microsoft.Playwright;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>The page in Chromium, on real mornings.</summary>
public sealed class ScreeningPageTests : IDisposable
{
    private const string Hostile = "=<img src=x onerror=alert(1)>";
    private static readonly DateOnly Morning = new(2010, 9, 20);
    private readonly Lab _lab = new Lab().Set("seasons.0.start", "09-20").Set("seasons.0.end", "09-23");

    public void Dispose() => _lab.Dispose();

    private async Task<Site> Serve(string last = "2010-09-20")
    {
        _ = Needs.Chromium;
        (await _lab.Process("2010-09-20", last, "--source", Mornings.Real("KDOX2010"))).Succeeded();
        return await _lab.Serve();
    }

    [Fact]
    public async Task A_day_that_the_detector_got_right_takes_one_key_and_others_a_few()
    {
        await using var site = await Serve("2010-09-23");
        await using var desk = await Desk.Open($"{site.Address}");
        var queue = await site.Queue();
        await desk.Sees(".estimate", "No estimate yet");
        await desk.Press("Enter");
        await desk.SeesDay(queue[0].Date);

        var guessed = (await site.Day(queue[0].Date)).Tracks.Where(track => track.Probability >= 0.5).Sum(track => track.Birds);
        await desk.Press("Enter");
        await desk.SeesDay(queue[1].Date);
        Assert.Equal(guessed, (await site.Day(queue[0].Date)).ScreenedBirds);

        await desk.Press(
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowLeft",
            "ArrowRight"
        );
        await desk.Sees(".time", "scan 2 of");
        Assert.DoesNotContain(desk.Requests.CountBy(url => url), url =>
            url.Key.EndsWith(".png", StringComparison.Ordinal) && url.Value > 1
        );
        await desk.Press("Tab", "1", "Tab", "3", "7", "u", "Enter");
        await desk.SeesDay(queue[2].Date);
        var labels = (await site.Day(queue[1].Date)).Tracks.Select(track => track.Label).ToList();
        Assert.Equal((TrackLabel.NonRoost, 1), (labels[0], labels.Count(label => label == TrackLabel.WeatherRoost)));

        await desk.Press("c");
        await desk.GiveReason("no echo");
        await desk.SeesDay(queue[3].Date);
        await desk.Press("l", "Enter");
        await desk.Sees(".reasons", "was put off");
        await desk.Sees(".reasons", "could not be judged");
        Assert.Equal("no echo", (await site.Day(queue[2].Date)).Reviews[0].Reason);
        Assert.Empty(desk.Errors);
    }

    [SlowFact]
    public async Task A_missed_roost_drawn_in_a_correction_raises_the_total()
    {
        await using var site = await Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.GoTo(site, Morning);
        await desk.Press("n", "Enter");
        await desk.Sees(".estimate", "0 bird-days");

        await desk.Page.GetByText("Reopen").ClickAsync();
        await desk.SeesDay(Morning);
        await desk.Sees(".history", "no roosts");
        await desk.Press("a");
        await desk.Drag((-8, 65), (2, 65));
        await desk.Drag((-8, 65), (-8, 68));
        await desk.Drag((2, 68), (6, 68));
        await desk.Press("ArrowLeft", "e", "ArrowRight", "e", "]", "x");
        await desk.Sees(".chosen h3", "Track A1 · 2 scans");
        await Assertions
            .Expect(desk.Page.Locator("#day-birds"))
            .ToHaveTextAsync(new System.Text.RegularExpressions.Regex("^[1-9]"));
        var shown = await desk.Page.InnerTextAsync("#day-birds");
        await desk.Press("Enter");

        await desk.Sees(".estimate", $"{shown} bird-days");
        var day = await site.Day(Morning);
        var drawn = day.Tracks.Single(track => track.Number is null).Boxes[^1];
        Assert.Equal([0, day.ScreenedBirds], day.Reviews.Select(review => review.Birds));
        Assert.Equal(
            [-8, 68, 14],
            new[] { drawn.XMetres, drawn.YMetres, drawn.RadiusMetres }.Select(metres => Math.Round(metres / 1000))
        );
        var file = Directory
            .GetFiles(Mornings.Real("KDOX2010"), $"KDOX{drawn.Time:yyyyMMdd_HHmmss}*", SearchOption.AllDirectories)
            .Single();
        Assert.Equal(
            $"{drawn.Birds:0.0}\n",
            (await _lab.Run("count", file, $"--circle={drawn.XMetres},{drawn.YMetres},{drawn.RadiusMetres}")).Out
        );
        Assert.Empty(desk.Errors);
    }

    [SlowFact]
    public async Task A_draft_survives_a_reload_a_lost_connection_and_a_restart()
    {
        var site = await Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.GoTo(site, Morning);
        await desk.Press("Tab", "5");
        await desk.Page.ReloadAsync();
        await desk.Sees(".tracks button", "AP-roost");
        await desk.Sees(".resumed", "is back");

        await site.DisposeAsync();
        await desk.Page.GetByLabel("Note on this day").FillAsync(Hostile);
        await desk.Sees(".unsaved", "Kept in this browser");
        await using var restarted = await _lab.Serve("serve", "--urls", $"{site.Address}");
        await desk.Sees("#saved", "Draft saved");

        await using var elsewhere = await Desk.Open($"{site.Address}");
        await elsewhere.GoTo(restarted, Morning);
        await elsewhere.Sees(".tracks button", "AP-roost");
        await Assertions.Expect(elsewhere.Page.GetByLabel("Note on this day")).ToHaveValueAsync(Hostile);
        Assert.Null((await restarted.Day(Morning)).ScreenedBirds);
    }

    [SlowFact]
    public async Task The_second_reviewer_is_told_and_overwrites_nothing_unseen()
    {
        await using var site = await Serve();
        async Task<Desk> SignedIn(string name)
        {
            var link = (await _lab.Set("review.urls", site.Address).Run("reviewer", "add", name)).Succeeded().Out.Trim();
            var desk = await Desk.Open(link);
            await desk.Sees("header", name);
            await desk.GoTo(site, Morning);
            return desk;
        }

        await using var first = await SignedIn(Hostile);
        await using var second = await SignedIn("second");
        await second.Sees(".others", $"{Hostile} also has this day open");
        await first.Press("Tab", "1", "Enter");
        await first.Sees("#toast", "Reopen");

        await second.Press("Tab", "7", "Enter");
        await second.Sees("dialog", $"{Hostile} has reviewed this day");
        await second.Sees("dialog", "theirs is non-roost, yours bad-track");
        await second.IsAccessible();
        Assert.Equal("'" + Hostile, (await _lab.Days())[0]["reviewer"]);
        await second.Press("Enter");
        await second.Sees(".tracks button", "non-roost");
        await second.Press("u", "Enter");
        await second.Sees("#toast", "Reopen");

        Assert.Equal(
            ("second", "bad-track"),
            (await _lab.Run("export", "tracks")).Rows.Select(row => (row["reviewer"], row["label"])).First()
        );
        Assert.Empty(first.Errors);
    }

    [SlowFact]
    public async Task Every_view_passes_axe_with_a_quiet_console()
    {
        await using var site = await _lab.Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.Sees("main", "roostcount run");
        await desk.IsAccessible();

        (
            await _lab.Store(Enumerable.Range(0, 8), station: "KCLE")
                .Process("2010-09-20", "2010-09-23", "--source", Mornings.Real("KDOX2010"))
        ).Succeeded();
        await site.Submit(await site.Day(StoredSeason.First, "KCLE"));
        await site.ScreenQueue(6);
        await desk.Page.ReloadAsync();
        await desk.Sees(".surveys", "KCLE");
        await desk.IsAccessible();

        await desk.GoTo(site, Morning);
        await desk.Press("d", "z");
        await desk.IsAccessible();
        await desk.Press("?");
        await desk.Sees("dialog", "Add a missed roost");
        await desk.IsAccessible();
        Assert.DoesNotContain(desk.Errors, error => !error.Contains("503"));
    }

    [SlowFact]
    public async Task A_day_whose_scans_are_gone_says_so_and_keeps_its_draw()
    {
        await using var site = await _lab.Set("seasons.0.start", "08-01").Store([1]).Serve();
        await using var desk = await Desk.Open($"{site.Address}");
        await desk.GoTo(site, StoredSeason.First.AddDays(1));

        await desk.Sees(".unfetched", "The day keeps its draw");
        await desk.Sees(".tracks", "1,731");
        Assert.Single(await site.Queue());
    }
}
