using Microsoft.Playwright;

namespace Roostcount.Bench;

/// <summary>The Chromium on the PATH, able to reach loopback only.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public static async Task<Chromium> StartAsync()
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Yardstick.Execute("which", "chromium").Trim(),
                Args =
                [
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            }
        );
        return new(playwright, browser, await browser.NewPageAsync());
    }

    /// <summary>A script that ends at the first frame in which that holds.</summary>
    public static string Until(string holds) =>
        $"new Promise((done) => {{ const look = () => ({holds}) ? done() : requestAnimationFrame(look); look(); }})";

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
