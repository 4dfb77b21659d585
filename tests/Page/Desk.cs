using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Roostcount.Tests.Page;

/// <summary>One person's browser.</summary>
public sealed class Desk : IAsyncDisposable
{
    private const int Patience = 90_000;
    private IPlaywright _playwright;
    private IBrowser _browser;

    public IPage Page { get; private set; }

    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Desk> Open(string address)
    {
        var chromium = Needs.Chromium;
        var desk = new Desk { _playwright = await Playwright.CreateAsync() };
        desk._browser = await desk._playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args =
                [
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            }
        );
        var context = await desk._browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        desk.Page = await context.NewPageAsync();
        Assertions.SetDefaultExpectTimeout(Patience);
        desk.Page.SetDefaultTimeout(Patience);
        desk.Page.PageError += (_, error) => desk.Errors.Enqueue(error);
        desk.Page.Request += (_, request) => desk.Requests.Enqueue(request.Url);
        desk.Page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                desk.Errors.Enqueue(message.Text);
            }
        };
        await desk.Page.GotoAsync(address);
        return desk;
    }

    /// <summary>Another tab of the same browser. It closes with it.</summary>
    public async Task<Desk> NewTab() => new() { Page = await Page.Context.NewPageAsync() };

    public Task Sees(string selector, string text) => Assertions.Expect(Page.Locator(selector).First).ToContainTextAsync(text);

    public Task SeesNo(string selector) => Assertions.Expect(Page.Locator(selector)).ToHaveCountAsync(0);

    /// <summary>That property of each element, as it is now.</summary>
    public Task<string[]> Read(string selector, string property) =>
        Page.Locator(selector).EvaluateAllAsync<string[]>($"all => all.map(one => one.{property})");

    public Task Click(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    public async Task SeesDay(DateOnly date)
    {
        await Sees("h1", $"{date:MMM d, yyyy}");
        await Page.WaitForSelectorAsync(".stage.seen");
    }

    public async Task GoTo(Site site, DateOnly date)
    {
        await Page.GotoAsync($"{site.Address}#/day/KDOX/{date:O}");
        await SeesDay(date);
    }

    public async Task Press(params string[] keys)
    {
        foreach (var key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }
    }

    /// <summary>Moves the pointer on the reflectivity panel, in kilometres east and north of the radar.</summary>
    public async Task PointAt((float X, float Y) place)
    {
        var box = await Page.Locator(".radar").First.BoundingBoxAsync();
        var scale = Math.Min(box.Width, box.Height) / 300;
        await Page.Mouse.MoveAsync(
            box.X + box.Width / 2 + place.X * scale,
            box.Y + box.Height / 2 - place.Y * scale,
            new() { Steps = 4 }
        );
    }

    public async Task Drag((float X, float Y) from, (float X, float Y) to)
    {
        await PointAt(from);
        await Page.Mouse.DownAsync();
        await PointAt(to);
        await Page.Mouse.UpAsync();
    }

    public async Task IsAccessible() =>
        Assert.Empty(
            (await Page.RunAxe())
                .Violations.Where(found => found.Impact is "serious" or "critical")
                .Select(found => $"{found.Id}: {string.Join(" ", found.Nodes.Select(node => node.Html))}")
        );

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }
}
