using Microsoft.Playwright;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Page;

public sealed class TouchTests() : OpenMorning(hasTouch: true)
{
    private Task Tap(string button) => Desk.Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).TapAsync();

    /// <summary>Each step has the places of the fingers that are down.</summary>
    private async Task Touch(params (float X, float Y)[][] steps)
    {
        var screen = await Desk.Page.Context.NewCDPSessionAsync(Desk.Page);
        var down = 0;
        foreach (var fingers in steps.Append([]))
        {
            var type = fingers.Length > down ? "touchStart" : fingers.Length < down ? "touchEnd" : "touchMove";
            var points = fingers.Select((finger, id) => new { x = finger.X, y = finger.Y, id }).ToArray();
            await screen.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = points });
            down = fingers.Length;
        }
    }

    [SlowFact]
    public async Task A_pinch_on_the_selected_circle_only_zooms_and_a_day_can_be_screened_by_finger()
    {
        await Desk.Page.SetViewportSizeAsync(390, 844);
        var before = (await Site.Day(Morning)).Tracks[0];
        await Desk.Page.Locator(".scans button").Last.TapAsync();
        await Desk.Page.EvaluateAsync("scrollTo(0, 0)");
        var (x, y) = await Desk.PixelOf(PlaceOf(before.Boxes[^1]));
        await Touch([(x, y)]);
        await Desk.Sees(".chosen h3", "Track 1");

        // The first finger has already dragged the circle when the second lands.
        await Touch([(x, y)], [(x - 25, y)], [(x - 25, y), (x + 20, y)], [(x - 50, y), (x + 50, y)], [(x - 80, y), (x + 80, y)]);
        await Desk.Sees(".timeline [aria-pressed=true]", "Zoom");
        await Assertions.Expect(Desk.Page.GetByRole(AriaRole.Button, new() { Name = "Undo" })).ToBeDisabledAsync();

        await Tap("Zoom");
        await Tap("AP-roost");
        await Tap("Add roost");
        await Desk.Page.EvaluateAsync("scrollTo(0, 0)");
        await Desk.Sees(".hint", "Drag from");
        await Touch([await Desk.PixelOf((100, -20))], [await Desk.PixelOf((100, -35))], [await Desk.PixelOf((100, -40))]);
        await Tap("Previous scan");
        await Tap("Extend");
        await Desk.Sees(".chosen h3", "Track A1 · 2 scans");
        await Tap("Submit");
        await Desk.Sees("#toast", "Take back");

        var tracks = (await Site.Day(Morning)).Tracks;
        Assert.Equal((TrackLabel.ApRoost, before.Birds), (tracks[0].Label, tracks[0].Birds));
        Assert.Equal(20, tracks[^1].Boxes[^1].RadiusMetres / 1000, 1.5);
        Assert.Empty(Desk.Errors);
    }
}
