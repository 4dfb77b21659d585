using Microsoft.Playwright;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Worker.Demo;

namespace Roostcount.Tests.Page;

public sealed class DemoTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public async Task The_demo_has_findings_and_screening_it_moves_the_total_to_the_truth()
    {
        _ = Needs.Chromium;
        await using var site = await _lab.Serve("demo", "--data", _lab.Data);
        await using var desk = await Desk.Open($"{site.Address}");
        async Task<SurveyTotal> Total() => (await site.Get<SurveyDetail>("api/surveys/KDOX/2025-simulated")).Total;
        var before = await Total();
        await desk.Sees(".overview", "True total of the simulation");
        await Assertions.Expect(desk.Page.Locator(".attention a", new() { HasText = "KDOX 2025" })).ToBeInViewportAsync();
        Assert.All(await site.Get<List<SurveyTotal>>("api/surveys"), total => Assert.Equal(0, total.DaysPartial));
        await desk.Press("Enter");
        var firstDate = (await site.Queue())[0].Date;
        await desk.SeesDay(firstDate);
        await desk.Sees(".why", "Drawn ");
        await desk.Sees(".answer", "roost");
        await desk.Sees("#place", "day 1 of 15");

        // After a look at the answer, Enter must still submit the day.
        await desk.Page.ClickAsync(".answer summary");
        await desk.Press("Enter");
        await desk.Sees("#place", "day 2 of 15");
        var first = await site.Day(firstDate);
        await site.Submit(first, ReviewOutcome.Screened, [.. Truth(first)]);

        while (await site.Queue() is [var next, ..])
        {
            var day = await site.Day(next.Date);
            await site.Submit(day, ReviewOutcome.Screened, [.. Truth(day)]);
        }

        var after = await Total();
        var truth = after.TrueBirds.Value;
        Assert.InRange(before.DetectorBirds / truth, 1.25, 2.5);
        Assert.InRange(after.Estimate.Value / truth, 0.75, 1.25);
        Assert.True(after.ConfirmedBirds > 0.4 * truth && after.Upper > after.Lower);

        await desk.Page.GotoAsync($"{site.Address}#/findings/KDOX/2025-simulated");
        await desk.Sees(".trend", "% a year");
        await desk.Sees(".trend", "3 unknown days filled in");
        await desk.Click("Compare all stations");
        await desk.Sees(".overlaps table", "KDIX-");
        Assert.Empty(desk.Errors);
        Assert.DoesNotContain("rovisional", (await _lab.Run("report", "--out", _lab.PathOf("report"))).Succeeded().Out);
    }

    /// <summary>Rejects every track, and draws each simulated roost where it is.</summary>
    private static IEnumerable<TrackVerdict> Truth(DayView day)
    {
        var morning = DemoSeason.MorningOn(day.Date);
        var drawn = morning.Roosts.Select(roost => new TrackVerdict(
            TrackLabel.SwallowRoost,
            Circles:
            [
                .. from scan in day.Scans
                let ring = roost.At(scan.Time)
                where ring is not null
                select new CircleAt(scan.Time, ring.Value.XMetres, ring.Value.YMetres, ring.Value.RadiusMetres),
            ]
        ));
        return day.Tracks.Select(track => new TrackVerdict(TrackLabel.NonRoost, track.Number)).Concat(drawn);
    }
}
