using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

/// <summary>A season of simulated mornings, with the first one open in a browser.</summary>
public abstract class OpenMorning(int days = 1, int scans = 3, bool hasTouch = false) : IAsyncLifetime
{
    // It has two roosts or more.
    protected static readonly DateOnly Morning = new(2020, 8, 1);

    protected Lab Lab { get; } = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", $"08-0{days}");

    protected Site Site { get; private set; }

    protected Desk Desk { get; private set; }

    public async ValueTask InitializeAsync()
    {
        _ = Needs.Chromium;
        Assert.All(Enumerable.Range(0, days), day => Mornings.Simulate(Lab.Scans, Morning.AddDays(day), scans));
        (await Lab.Process("2020-08-01", $"2020-08-0{days}")).Succeeded();
        Site = await Lab.Serve();
        Desk = await Desk.Open($"{Site.Address}", hasTouch);
        await Desk.GoTo(Site, Morning);
    }

    public async ValueTask DisposeAsync()
    {
        await (Desk?.DisposeAsync() ?? default);
        await (Site?.DisposeAsync() ?? default);
        Lab.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static (float X, float Y) PlaceOf(StoredBox box) => ((float)box.XMetres / 1000, (float)box.YMetres / 1000);

    protected async Task<int> DaysReviewed() => (await Lab.Days()).Count(day => day["outcome"] != "");

    /// <summary>The draft that the server has, once it is the one that is waited for.</summary>
    protected async Task<Submission> Draft(Func<Submission, bool> isIt)
    {
        Submission draft = null;
        await Wait.Until(async () =>
        {
            draft = (await Site.Read<Visit>(await Site.Post($"api/days/KDOX/{Morning:O}/visits", ""))).Draft;
            return draft is not null && isIt(draft);
        });
        return draft;
    }

    protected async Task DrawRoost()
    {
        await Desk.Press("a");
        await Desk.Drag((100, -100), (108, -100));
        await Desk.Sees(".tracks", "A1");
    }

    protected async Task Submit(params string[] keys)
    {
        var heading = Desk.Page.Locator("h1");
        var day = await heading.TextContentAsync();
        await Desk.Press(keys);
        await Desk.Sees("#toast", "Take back");

        // The address changes before the view does, and keys that are pressed in between are lost.
        await Wait.Until(async () => !(await heading.AllTextContentsAsync()).Contains(day));
    }
}
