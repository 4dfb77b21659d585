using Microsoft.Playwright;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>Strips, joining and splitting, and labels that follow their rings.</summary>
public sealed class MendingTests() : OpenMorning(scans: 5)
{
    private async Task ToScan(int scan) => await Desk.Page.Locator(".scans button").Nth(scan - 1).ClickAsync();

    private async Task<double> ShownBirds(int row)
    {
        var birds = Desk.Page.Locator(".tracks .birds").Nth(row);
        await Assertions.Expect(birds).Not.ToHaveTextAsync("–");
        return double.Parse(await birds.InnerTextAsync(), null);
    }

    [SlowFact]
    public async Task Halves_are_warned_of_and_joined_over_their_gap_and_extending_back_keeps_a_ring()
    {
        var whole = (await Site.Day(Morning)).Tracks[0];
        await Desk.Page.Locator(".strip canvas").Nth(3).ClickAsync();
        await Desk.Sees(".time", "scan 5 of 5");
        await Desk.Sees(".chosen h3", "Track 1 · 5 scans");

        await ToScan(3);
        await Desk.Press("s", "x");
        await Desk.Sees(".chosen h3", "Track A1 · 2 scans");
        await Desk.Sees(".twice", "Roosts 1 and A1 seem to cover the same birds");
        await Desk.Press("Enter");
        await Desk.Sees("dialog", "counted twice?");
        await Desk.Press("Enter");
        await Desk.SeesNo("dialog");
        Assert.Equal(0, await DaysReviewed());

        await ToScan(1);
        await Desk.Press("e");
        var extended = (await Draft(draft => draft.Tracks[^1].Circles.Count == 5)).Tracks[^1].Circles;
        Assert.InRange(extended[0].RadiusMetres / whole.Boxes[0].RadiusMetres, 0.7, 1.3);

        await Desk.Press("u");
        await Desk.Page.Locator(".tracks b").First.ClickAsync();
        await Desk.Press("j");
        await Desk.Sees(".chosen h3", "Track 1 · 5 scans");
        await Desk.SeesNo(".twice button, .tracks li:has-text('A1')");
        Assert.InRange(await ShownBirds(0) / whole.Birds.Value, 0.9, 1.1);

        await ToScan(5);
        var (x, y) = PlaceOf(whole.Boxes[^1]);
        await Desk.Press("a");
        await Desk.Drag((x, y), (x + 10, y));
        await Desk.Sees(".twice", "Roosts 1 and A1");
        await Desk.IsAccessible();
        await Desk.Click("Join them");
        await Submit("Enter");
        var stored = (await Site.Day(Morning)).Tracks;
        Assert.InRange(stored[0].Birds.Value / whole.Birds.Value, 0.9, 1.1);
        Assert.DoesNotContain(stored, track => track.Number is null);
        Assert.Empty(Desk.Errors);
    }

    [SlowFact]
    public async Task Late_scans_keep_a_drafts_labels_and_a_stale_reviews_which_can_be_put_off()
    {
        var files = Directory.GetFiles(Lab.Scans, "*.gz", SearchOption.AllDirectories).Order().ToList();
        async Task CountWith(int scans)
        {
            Mornings.Simulate(Lab.Scans, Morning, scans);
            files[scans..].ForEach(File.Delete);
            (await Lab.Process("2020-08-01", "2020-08-01", "--replace")).Succeeded();
        }

        await CountWith(3);
        await Desk.Page.ReloadAsync();
        await Desk.SeesDay(Morning);
        var before = (await Site.Day(Morning)).Tracks;
        await Desk.Press("Tab");
        await ToScan(2);
        await Desk.Press("]", "1", "F2");
        await Desk.Write("only clutter");
        await Desk.Press("Tab", "3");

        // The day is still open when the scans come.
        await CountWith(4);
        await Desk.Press("Enter");
        await Desk.Sees("dialog", "has new tracks");
        await Desk.Press("Enter");
        await Desk.Sees(".time", "of 4");
        await Desk.Sees(".resumed", "is back");
        await Desk.SeesDay(Morning);
        await Submit("Enter");
        RingsHaveTheirLabels(await Site.Day(Morning));

        await Desk.GoTo(Site, Morning);
        await Desk.Page.Locator(".tracks button", new() { HasText = "non-roost" }).First.Locator("b").ClickAsync();
        await ToScan(2);
        await Submit("]", "Enter");
        await CountWith(5);
        await Desk.GoTo(Site, Morning);
        await Desk.Sees(".gap", "have followed their rings");
        RingsHaveTheirLabels(await Site.Day(Morning));

        var estimate = (await Site.Total()).Estimate;
        await Submit("l", "Enter");
        await Desk.Sees(".summary", "(put off) (stale)");
        Assert.Equal((estimate, true), ((await Site.Total()).Estimate, Assert.Single(await Site.Queue()).Postponed));

        void RingsHaveTheirLabels(DayView day)
        {
            TrackView At(TrackView old) => day.Tracks.MinBy(track => Math.Abs(track.Boxes[0].XMetres - old.Boxes[0].XMetres) + Math.Abs(track.Boxes[0].YMetres - old.Boxes[0].YMetres));
            Assert.Equal((TrackLabel.NonRoost, "only clutter"), (At(before[0]).Label, At(before[0]).Note));
            Assert.Equal((TrackLabel.WeatherRoost, day.Scans.Count), (At(before[1]).Label, At(before[1]).Boxes.Count));
        }
    }
}
