using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Roostcount.Tests.Page;

/// <summary>One person's browser.</summary>
public sealed class Desk : IAsyncDisposable
{
    private const int Patience = 90_000;

    // Just over the page's own.
    private const int PauseMs = 800;

    private string _lastKey = "Tab";
    private IPlaywright _playwright;
    private IBrowser _browser;

    public IPage Page { get; private set; }

    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Desk> Open(string address, bool hasTouch = false)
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
                    $"--host-resolver-rules=MAP {Nginx.Host} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            }
        );
        var context = await desk._browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
                HasTouch = hasTouch,
                IgnoreHTTPSErrors = true,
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
                desk.Errors.Enqueue($"{Regex.Replace(message.Location, "^.*//[^/]*|:[0-9:]*$", "")}: {message.Text}");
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

    /// <summary>As a person gives commands: with a pause between different letters, and after reading a question.</summary>
    public async Task Press(params string[] keys)
    {
        foreach (var key in keys)
        {
            var followsLabel = key == "Enter" && char.IsDigit(_lastKey[0]);
            if (IsTyped(_lastKey) && key != _lastKey && (IsTyped(key) || key == "Enter") && !followsLabel)
            {
                await Task.Delay(PauseMs);
            }

            if (key == "Enter")
            {
                await SeesNo("dialog:not(.seen)");
            }

            await Page.Keyboard.PressAsync(key);
            _lastKey = key;
        }

        static bool IsTyped(string key) => key.Length == 1;
    }

    /// <summary>Types into the field that has the focus, or is about to, and ends with Enter.</summary>
    public async Task Write(string text)
    {
        await Task.Delay(PauseMs);
        await Page.Keyboard.TypeAsync($"{text}\n");
        _lastKey = text[^1..];
    }

    public async Task GiveReason(string text)
    {
        await Write(text);
        await Press("Enter");
    }

    /// <summary>From here on the page's time passes only when a test says so, however slow this machine is.</summary>
    public async Task StopClock()
    {
        await Page.Clock.InstallAsync();
        await Page.Clock.PauseAtAsync(DateTime.UtcNow.AddMinutes(5));
    }

    /// <summary>Where a place is on the reflectivity panel, from kilometres east and north of the radar.</summary>
    public async Task<(float X, float Y)> PixelOf((float X, float Y) place)
    {
        var box = await Page.Locator(".radar").First.BoundingBoxAsync();
        var scale = Math.Min(box.Width, box.Height) / 300;
        return (box.X + box.Width / 2 + place.X * scale, box.Y + box.Height / 2 - place.Y * scale);
    }

    public async Task PointAt((float X, float Y) place)
    {
        var (x, y) = await PixelOf(place);
        await Page.Mouse.MoveAsync(x, y, new() { Steps = 4 });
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
