using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Roostcount.Storage;
using Roostcount.Worker.Commands;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Hosting;

namespace Roostcount.Tests.Review;

public sealed class AccessTests : IDisposable
{
    private readonly Lab _lab = new Lab().Store([0, 1]);

    public void Dispose() => _lab.Dispose();

    private static async Task<HttpStatusCode> Status(
        Site site,
        string method,
        string path,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        Assert.All(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return (await site.Http.SendAsync(request)).StatusCode;
    }

    private async Task<List<(string Method, string Pattern)>> Routes()
    {
        var call = new Invocation(
            new RootOfCommands().Parse("serve"),
            new(TextWriter.Null, TextWriter.Null, _lab.Clock, _lab.Variables),
            default
        );
        await using var app = Server.Build(call.Settings, new DataFolder(_lab.Data), call.Surroundings, call.Terminal);
        return
        [
            .. ((IEndpointRouteBuilder)app)
                .DataSources.SelectMany(source => source.Endpoints)
                .Cast<RouteEndpoint>()
                .Select(route =>
                    (route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0] ?? "GET", route.RoutePattern.RawText)
                ),
        ];
    }

    [Fact]
    public async Task Every_route_but_sign_in_is_refused_without_a_sign_in_and_after_a_revocation()
    {
        var token = await _lab.AddReviewer("one");
        await using var site = await _lab.Serve();
        var routes = (await Routes())
            .Where(route => route.Pattern != "/sign-in")
            .Select(route => (route.Method, Path: Regex.Replace(route.Pattern, "{.*?}", "x")))
            .ToList();
        Assert.Contains(("POST", "/api/days/x/x/reviews"), routes);

        foreach (var (method, path) in routes)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await Status(site, method, path));
            Assert.NotEqual(HttpStatusCode.Unauthorized, await Status(site, method, path, ("Authorization", $"Bearer {token}")));
        }

        // Another server, since so many refusals would reach one's limit for strangers.
        await using var other = await _lab.Serve();
        Assert.Equal(HttpStatusCode.OK, await Status(other, "GET", "/api/me", ("Authorization", $"Bearer {token}")));
        (await _lab.Run("reviewer", "revoke", "ONE")).Succeeded();
        foreach (var (index, (method, path)) in routes.Index())
        {
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                await Status(
                    other,
                    method,
                    path,
                    index % 2 == 0 ? ("Authorization", $"Bearer {token}") : ("Cookie", $"roostcount={token}")
                )
            );
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await site.Http.PostAsJsonAsync("sign-in", new { token })).StatusCode);
        Assert.Matches(@"one\s+\S+\s+revoked", (await _lab.Run("reviewer", "list")).Out);
        Assert.DoesNotContain(token, site.Log + JsonSerializer.Serialize(ReviewerRows()));
    }

    [Fact]
    public async Task OpenAPI_describes_every_route_of_the_API()
    {
        await using var site = await _lab.Serve();
        var paths = (await site.Get<JsonElement>("api/openapi.json")).GetProperty("paths");
        Assert.All(
            (await Routes()).Where(route =>
                route.Pattern.StartsWith("/api/", StringComparison.Ordinal) && !route.Pattern.Contains("openapi")
            ),
            route =>
                Assert.NotEmpty(
                    paths
                        .GetProperty(route.Pattern.TrimEnd('/'))
                        .GetProperty(route.Method.ToLowerInvariant())
                        .GetProperty("summary")
                        .GetString()
                )
        );
    }

    [Theory]
    [InlineData("Host", "roosts.example.org")]
    [InlineData("Origin", "http://roosts.example.org")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("X-Forwarded-For", "203.0.113.9")]
    public async Task Without_reviewers_only_this_machines_own_page_gets_in(string header, string value)
    {
        await using var site = await _lab.Serve();
        Assert.Equal(
            HttpStatusCode.OK,
            await Status(site, "POST", "api/days/KDOX/2020-08-01/visits", ("Origin", $"http://{site.Address.Authority}"))
        );
        Assert.Equal(HttpStatusCode.Forbidden, await Status(site, "POST", "api/days/KDOX/2020-08-01/visits", (header, value)));
    }

    [Fact]
    public async Task A_cookie_alone_cannot_change_anything()
    {
        var token = await _lab.AddReviewer("one");
        await using var site = await _lab.Serve();
        var answer = await site.Http.PostAsJsonAsync("sign-in", new { token });

        Assert.Contains("httponly", answer.Headers.GetValues("Set-Cookie").Single());
        Assert.Contains("default-src 'none'", answer.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.Forbidden, await Status(site, "POST", "api/days/KDOX/2020-08-01/visits"));
        Assert.Equal(
            HttpStatusCode.OK,
            await Status(site, "POST", "api/days/KDOX/2020-08-01/visits", ("Roostcount-Client", "a"))
        );
    }

    [Fact]
    public async Task Strangers_are_slowed_without_locking_reviewers_out()
    {
        var token = await _lab.AddReviewer("one");
        await using var site = await _lab.Serve();
        await Wait.Until(async () =>
            (await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => Status(site, "GET", "api/me")))).Contains(
                HttpStatusCode.TooManyRequests
            )
        );
        Assert.Equal(HttpStatusCode.OK, await Status(site, "GET", "api/me", ("Authorization", $"Bearer {token}")));
    }

    [Theory]
    [InlineData("review.urls", "http://0.0.0.0:0", 1, "reviewer add")]
    [InlineData("review.urls", "http://127.0.0.1:0;http://*:0", 1, "reviewer add")]
    [InlineData("review.publicUrl", "https://roosts.example.org", 1, "reviewer add")]
    [InlineData("review.urls", "https://127.0.0.1:0", 2, "proxy")]
    [InlineData("review.urls", "5080", 2, "http://127.0.0.1:5080")]
    public async Task It_refuses_to_start_where_others_could_get_in(string key, string value, int code, string words) =>
        (await _lab.Set(key, value).Run("serve")).Refused(code, words);

    private List<Storage.Model.Reviewer> ReviewerRows()
    {
        using var database = _lab.OpenDatabase();
        return database.Read(db => db.Reviewers.ToList());
    }
}
