using System.Net;
using Microsoft.Playwright;

namespace Roostcount.Tests.Page;

/// <summary>Signing in and out, behind nginx with TLS.</summary>
public sealed class SignInPageTests : IDisposable
{
    private static readonly DateOnly Morning = new(2020, 8, 1);
    private readonly Lab _lab = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-01");
    private readonly Nginx _nginx = new();

    public void Dispose()
    {
        _nginx.Dispose();
        _lab.Dispose();
    }

    [SlowFact]
    public async Task Each_sign_in_has_a_token_that_Sign_out_ends_and_a_revoked_reviewer_is_told()
    {
        _ = (Needs.Chromium, Needs.Nginx);
        Mornings.Simulate(_lab.Scans, Morning);
        (await _lab.Process($"{Morning:O}", $"{Morning:O}")).Succeeded();
        var link = (await _lab.Set("review.publicUrl", _nginx.Address).Run("reviewer", "add", "one")).Succeeded().Out.Trim();
        var linkToken = link.Split('#')[1];
        await using var site = await _lab.Serve();
        await _nginx.StartBefore(site);
        async Task<HttpStatusCode> StatusWith(string cookie)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, "api/me") { Headers = { { "Cookie", $"roostcount={cookie}" } } };
            return (await site.Http.SendAsync(request)).StatusCode;
        }

        await using var desk = await Desk.Open($"{link}x");
        await desk.Sees("p", "This link is not valid");
        await desk.Page.EvaluateAsync("link => { location.href = link; }", link);
        await desk.Sees("header", "one");
        var cookie = Assert.Single(await desk.Page.Context.CookiesAsync());
        Assert.True(cookie.Secure && cookie.Value != linkToken);
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.Post("sign-in", new { token = cookie.Value })).StatusCode);
        await desk.Press("Enter");
        await desk.SeesDay(Morning);
        await desk.Press("Enter");
        await desk.Sees(".estimate", "bird-days");
        Assert.Equal("one", (await _lab.Days())[0]["reviewer"]);

        Assert.Equal(HttpStatusCode.OK, await StatusWith(cookie.Value));
        await desk.Click("Sign out");
        await desk.Sees("p", "You are not signed in");
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusWith(cookie.Value));

        // A browser that signed in before 1.2 holds the link's own token.
        Assert.Equal(HttpStatusCode.OK, await StatusWith(linkToken));

        await desk.Page.GotoAsync(link);
        await desk.Page.Locator(".days a").ClickAsync();
        await desk.SeesDay(Morning);
        (await _lab.Run("reviewer", "revoke", "one")).Succeeded();
        await desk.Press("Tab", "5");
        await Assertions.Expect(desk.Page.Locator("#signed-out")).ToBeVisibleAsync();
        await desk.Sees(".unsaved", "Kept in this browser only");
    }
}
