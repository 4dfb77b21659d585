using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Roostcount.Review.Access;

public sealed record SignInRequest(string Token);

/// <summary>Trades the token in a personal link for a cookie with one of its own. The link's token follows a #, so no server or proxy logs it.</summary>
public static class SignIn
{
    public const string Path = "/sign-in";

    // Without it the browser asks for an icon, and is refused.
    private const string NoIcon = """<link rel="icon" href="data:,">""";

    // Inline, because the page's own files are closed until this has run.
    private const string Script = """
        const show = (text) => { document.querySelector("p").textContent = text; };
        const signIn = () => {
          const token = location.hash.slice(1);
          history.replaceState(null, "", location.pathname);
          fetch("sign-in", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ token }) })
            .then(async (answer) => answer.ok ? location.replace("./") : show((await answer.json()).detail))
            .catch(() => show("The server cannot be reached. Open your link again."));
        };
        // Another link differs only after the #, so opening it in this tab loads nothing.
        addEventListener("hashchange", signIn);
        signIn();
        """;

    public static string Link(string address, string token) => $"{address.TrimEnd('/')}{Path}#{token}";

    internal static string Notice(string text, string head = "") =>
        $"""<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><title>roostcount</title>{head}<main><h1>roostcount</h1><p>{System.Net.WebUtility.HtmlEncode(text)}</p></main></html>""";

    internal static void MapSignIn(this IEndpointRouteBuilder routes)
    {
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)));
        routes
            .MapGet(Path, (HttpResponse response) =>
            {
                response.Headers.ContentSecurityPolicy = response
                    .Headers.ContentSecurityPolicy.ToString()
                    .Replace("script-src 'self'", $"script-src 'sha256-{hash}'", StringComparison.Ordinal)
                    .Replace("img-src 'self'", "img-src data:", StringComparison.Ordinal);
                return Results.Content(Notice("Signing in…", $"{NoIcon}<script>{Script}</script>"), "text/html; charset=utf-8");
            })
            .ExcludeFromDescription();
        routes
            .MapPost(Path, (SignInRequest request, Reviewers reviewers, HttpContext context) =>
            {
                var token = reviewers.SignIn(request.Token);
                EndSignIn(context, reviewers);
                context.Response.Cookies.Append(
                    Gate.Cookie,
                    token,
                    new CookieOptions
                    {
                        HttpOnly = true,
                        SameSite = SameSiteMode.Lax,
                        Secure = context
                            .Request.Headers.Origin.ToString()
                            .StartsWith("https:", StringComparison.OrdinalIgnoreCase),
                        MaxAge = Reviewers.SignInLife,
                    }
                );
                return Results.NoContent();
            })
            .ExcludeFromDescription();
        routes
            .MapPost("/sign-out", (Reviewers reviewers, HttpContext context) =>
            {
                EndSignIn(context, reviewers);
                context.Response.Cookies.Delete(Gate.Cookie);
                return Results.NoContent();
            })
            .ExcludeFromDescription();
    }

    private static void EndSignIn(HttpContext context, Reviewers reviewers)
    {
        if (context.Request.Cookies[Gate.Cookie] is { } token)
        {
            reviewers.SignOut(token);
        }
    }
}
