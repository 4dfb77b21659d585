using Microsoft.Playwright;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>A request that fails does what the page says it did, or nothing.</summary>
public sealed class ConnectionTests() : OpenMorning
{
    [SlowFact]
    public async Task A_count_is_tried_again_and_a_review_whose_answer_is_lost_is_stored_once()
    {
        await Desk.Page.RouteAsync("**/count", route => route.AbortAsync());
        await DrawRoost();
        await Desk.Sees(".uncounted", "It will be tried again");
        await Desk.Page.UnrouteAsync("**/count");
        await Desk.SeesNo(".uncounted");
        await Assertions.Expect(Desk.Page.Locator("#day-birds")).Not.ToHaveTextAsync("–");

        await Desk.Page.RouteAsync("**/reviews", async route =>
        {
            await route.FetchAsync();
            await route.AbortAsync();
        });
        await Desk.Press("Enter");
        await Desk.Sees(".refused", "It is not known whether your review was stored");
        Assert.Single((await Site.Day(Morning)).Reviews);

        // A change of mind then corrects one's own review, and nobody else is blamed for it.
        await Desk.Page.UnrouteAsync("**/reviews");
        await Desk.Page.RouteAsync("**/reviews", route => route.FulfillAsync(new() { Status = 504 }), new() { Times = 1 });
        await Submit("Tab", "5", "Enter");
        var day = await Site.Day(Morning);
        Assert.Equal((2, TrackLabel.ApRoost), (day.Reviews.Count, day.Tracks[0].Label));
    }
}
