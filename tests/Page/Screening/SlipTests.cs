using System.Globalization;
using System.Web;
using Microsoft.Playwright;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>No single key discards work or submits a day that was not seen, and whatever was submitted can be taken back.</summary>
public sealed class SlipTests() : OpenMorning(days: 3)
{
    [SlowFact]
    public async Task No_roosts_asks_first_keeps_what_was_drawn_and_can_be_taken_back()
    {
        await Desk.Press("Tab", "5");
        await DrawRoost();
        await Desk.Press("n");
        await Desk.Sees("dialog", "1 drawn by hand");
        await Desk.IsAccessible();
        Assert.Equal(0, await DaysReviewed());

        await Submit("Enter");
        var zeroed = await Site.Day(Morning);
        Assert.Equal((0, TrackLabel.NonRoost), (zeroed.ScreenedBirds, zeroed.Tracks.Single(track => track.Number is null).Label));

        await Desk.Page.ClickAsync("#toast button");
        await Desk.Sees(".resumed", "is back");
        await Desk.Sees(".tracks", "AP-roost");
        await Desk.Sees(".tracks", "A1swallow-roost");
        Assert.Null((await Site.Day(Morning)).ScreenedBirds);
        Assert.Empty(Desk.Errors);
    }

    [SlowFact]
    public async Task A_second_Enter_does_not_submit_the_next_day_and_the_page_says_which_day_it_is()
    {
        await Desk.Sees("#place", "day 1 of 3");
        await Desk.StopClock();
        await Desk.Press("Enter");
        await Desk.Sees("#place", "day 2 of 3");
        await Desk.Page.WaitForSelectorAsync(".stage[aria-busy=false]");
        foreach (var _ in Enumerable.Range(0, 6))
        {
            await Desk.Page.Clock.RunForAsync(500);
            await Desk.Press("Enter");
            await Desk.Sees("#toast", "only just opened");
        }

        await Desk.Page.Keyboard.PressAsync("n");
        await Desk.Page.Keyboard.PressAsync("Enter");
        await Desk.SeesNo("dialog");
        Assert.Equal(1, await DaysReviewed());
        await Desk.Page.Clock.RunForAsync(1500);
        await Submit("Enter");
        Assert.Equal(2, await DaysReviewed());
    }

    [SlowFact]
    public async Task A_note_leaves_a_day_that_cannot_be_judged_as_it_is_and_an_earlier_review_can_be_restored()
    {
        var birds = (await Site.Submit(await Site.Day(Morning))).Birds;
        await Site.Submit(await Site.Day(Morning), ReviewOutcome.CannotJudge);
        await Desk.Page.ReloadAsync();
        await Desk.SeesDay(Morning);
        await Desk.Press("t");
        await Desk.Write("storm");
        await Desk.Press("Enter");
        await Desk.Sees("dialog", "The reason given: “rain”");
        await Submit("Enter");
        var noted = (await Site.Day(Morning)).Reviews[^1];
        Assert.Equal((ReviewOutcome.CannotJudge, "rain", "storm"), (noted.Outcome, noted.Reason, noted.Notes));

        await Desk.GoTo(Site, Morning);
        await Desk.Page.GetByText("2 earlier").ClickAsync();
        await Desk.Page.GetByText("Restore…").First.ClickAsync();
        await Desk.Press("Enter");
        await Desk.Sees("#toast", "restored");
        var restored = await Site.Day(Morning);
        Assert.Equal((birds, "known"), (restored.ScreenedBirds, restored.State));
    }

    [SlowFact]
    public async Task A_second_tab_shares_the_draft_keeps_its_undo_and_is_told_of_a_submit()
    {
        var other = await Desk.NewTab();
        await other.GoTo(Site, Morning);
        await other.Press("Tab", "Tab", "7");
        await Desk.Sees(".tracks", "bad-track");
        await Desk.Press("Tab", "5");
        await other.Sees(".tracks", "AP-roost");

        await other.Press("u");
        await Desk.SeesNo(".tracks li:has-text('AP-roost')");
        await other.Press("u");
        await Desk.SeesNo(".tracks li:has-text('bad-track')");
        await other.Press("r", "r");
        await Desk.Sees(".tracks", "AP-roost");

        await Submit("Enter");
        await other.Sees("#toast", "submitted in another tab");
        await other.Sees(".history", "screened");
        await other.SeesNo(".resumed, .changed");
        Assert.Empty(await Site.Get<List<UnsubmittedDraft>>("api/drafts"));
    }

    [SlowFact]
    public async Task Any_browser_can_take_a_review_back_and_a_restore_leaves_no_draft_and_says_who_did_it()
    {
        await Desk.Press("Tab", "5");
        await DrawRoost();
        await Submit("n", "Enter");
        var link = (await Lab.Set("review.urls", Site.Address).Run("reviewer", "add", "second")).Succeeded().Out.Trim();
        await using var second = await Desk.Open(link);
        await second.Sees("header", "second");
        await second.GoTo(Site, Morning);

        await second.Click("Take back");
        await second.Press("Enter");
        await second.Sees(".resumed", "is back");
        await second.Sees(".tracks", "AP-roost");
        await second.Sees(".tracks", "A1swallow-roost");

        await second.Page.GetByText("1 earlier").ClickAsync();
        await second.Click("Restore");
        await second.Press("Enter");
        await second.Sees(".history", "no roosts. Restored by second");
        await second.SeesNo(".resumed");
        await Assertions.Expect(second.Page.Locator("#day-birds")).ToHaveTextAsync("0");
        var evidence = (await Lab.Run("evidence", "--station", "KDOX", "--date", "2020-08-01")).Out;
        Assert.Matches("no-roosts by local.*; restored by second", evidence);
    }

    [SlowFact]
    public async Task The_home_page_names_a_correction_that_was_not_submitted_until_it_is_discarded()
    {
        await Submit("Enter");
        await Desk.GoTo(Site, Morning);
        await Desk.Press("Tab", "1");
        await Desk.Sees("#saved", "It counts once you submit");
        await Desk.Page.GetByText("‹ Totals").ClickAsync();
        await Desk.Sees(".drafts", "Not submitted, and so not in any total:KDOX Aug 1, 2020 (correction)");
        await Desk.IsAccessible();

        await Desk.Page.ClickAsync(".drafts a");
        await Desk.Sees(".resumed", "the last review stands");
        await Desk.Click("Discard it");
        await Desk.Press("Enter");
        await Wait.Until(async () => (await Site.Get<List<UnsubmittedDraft>>("api/drafts")).Count == 0);
    }

    [SlowFact]
    public async Task A_question_goes_when_its_day_is_left()
    {
        await Desk.Press("c");
        await Desk.Write("rain");
        await Desk.Page.GoBackAsync();
        await Desk.Sees("h1", "roostcount");
        await Desk.SeesNo("dialog");
        Assert.Equal(0, await DaysReviewed());
    }

    [SlowFact]
    public async Task No_key_puts_a_roost_on_the_radar_and_Delete_removes_a_drawn_one_whole()
    {
        await Desk.Press("Escape", "Enter", "Enter", "Escape", "a", "a");
        await Desk.SeesNo("dialog, .tracks li:has-text('A1')");

        await Desk.Press("a", "Control+Shift+ArrowUp", "ArrowLeft", "ArrowLeft", "e", "e");
        await Desk.Sees(".chosen h3", "Track A1 · 3 scans");
        await Desk.Press("x");
        await Desk.Sees("#toast", "may have risen");
        await Desk.Press("Delete");
        await Desk.SeesNo(".tracks li:has-text('A1')");
        Assert.Equal(0, await DaysReviewed());
    }

    [SlowFact]
    public async Task The_habits_of_roostui_work()
    {
        var day = await Site.Day(Morning);
        var second = day.Tracks[1].Boxes[^1];
        await Desk.Press("Tab");
        await Desk.Sees(".chosen h3", "Track 1");
        var place = (await Lab.Run("export", "tracks")).Rows[0];
        var map = HttpUtility.ParseQueryString(new Uri(await Desk.Page.GetAttributeAsync(".chosen a", "href")).Query);
        Assert.Equal(place.Number("lat"), double.Parse(map["mlat"], CultureInfo.InvariantCulture), 0.001);

        await Desk.Press("Shift+ArrowLeft", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight");
        await Desk.Sees(".time", "scan 3 of 3");
        await Desk.PointAt(((float)second.XMetres / 1000, (float)second.YMetres / 1000));
        await Desk.Press("1", "Escape");
        await Assertions.Expect(Desk.Page.Locator(".chosen")).ToBeHiddenAsync();
        await Submit("Enter");
        var after = (await Site.Day(Morning)).Tracks;
        Assert.Equal([TrackLabel.SwallowRoost, TrackLabel.NonRoost], after.Take(2).Select(track => track.Label));
        Assert.Equal(day.Tracks[0].Birds, after[0].Birds);

        await Desk.GoTo(Site, Morning);
        await Desk.Press("ArrowDown");
        await Desk.SeesDay(Morning.AddDays(1));
        await Desk.Press("?");
        await Desk.Sees("dialog", "If you know roostui");
    }

    [SlowFact]
    public async Task A_rough_track_says_so_until_it_is_counted_in_full()
    {
        using var lab = new Lab().Set("tracking.rainCorrelation", 0.1);
        Mornings.SimulateInRecords(lab.Scans, Morning);
        (await lab.Process("2020-08-01", "2020-08-01")).Succeeded();
        await using var site = await lab.Serve();
        await Desk.Page.GotoAsync($"{site.Address}");
        await Desk.GoTo(site, Morning);
        await Desk.Press("d");
        var rough = Desk.Page.Locator(".tracks button", new() { HasText = "about" });
        var before = await rough.CountAsync();

        await rough.First.ClickAsync();
        await Desk.Press("2");
        await Assertions.Expect(rough).ToHaveCountAsync(before - 1);
        var shown = await Desk.Page.InnerTextAsync("#day-birds");
        await Submit("Enter");
        Assert.Equal(shown, $"{(await site.Day(Morning)).ScreenedBirds:N0}");
    }
}
