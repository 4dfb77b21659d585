using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace Roostcount.Review.Access;

/// <summary>Every request passes here, so a new route is closed unless it is the sign-in.</summary>
internal sealed class Gate(Reviewers reviewers, ReviewSettings settings) : IMiddleware, IDisposable
{
    public const string Cookie = "roostcount";
    public const string ClientHeader = "Roostcount-Client";
    public const string LocalName = "local";

    private const string Bearer = "Bearer ";
    private const int LongestClientId = 64;

    // A reviewer loads some forty pictures for each day. Strangers get far less, and cannot use up a reviewer's share.
    private const int RateWindowSeconds = 10;
    private const int ReviewersRequests = 3000;
    private const int StrangersRequests = 200;

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly string[] ProxyHeaders =
    [
        "Forwarded",
        "X-Forwarded-For",
        "X-Forwarded-Host",
        "X-Forwarded-Proto",
        "X-Real-IP",
        "Via",
    ];

    private readonly bool _isExposed = settings.IsExposed();

    private readonly PartitionedRateLimiter<(string Key, bool IsAdmitted)> _rate = PartitionedRateLimiter.Create<
        (string Key, bool IsAdmitted),
        (string, bool)
    >(who =>
        RateLimitPartition.GetFixedWindowLimiter(who, _ =>
            new()
            {
                PermitLimit = who.IsAdmitted ? ReviewersRequests : StrangersRequests,
                Window = TimeSpan.FromSeconds(RateWindowSeconds),
            }
        )
    );

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "private, no-cache";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        var authorization = request.Headers.Authorization.ToString();
        var bearer = authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? authorization[Bearer.Length..].Trim()
            : null;
        var (name, anyExist) = reviewers.Identify(bearer ?? request.Cookies[Cookie]);
        var isOpen = !anyExist && !_isExposed;
        using var lease = _rate.AttemptAcquire((name ?? $"{context.Connection.RemoteIpAddress}", name is not null || isOpen));
        if (!lease.IsAcquired)
        {
            headers.RetryAfter = $"{RateWindowSeconds}";
            throw new ReviewException(Refusal.TooMany, "Too many requests. Wait ten seconds and try again.");
        }

        RequireOwnOrigin(request, usesCookie: name is not null && bearer is null);
        if (isOpen)
        {
            RequireLocal(request);
        }
        else if (name is null && request.Path != SignIn.Path)
        {
            headers.WWWAuthenticate = "Bearer";
            throw new ReviewException(
                Refusal.NotSignedIn,
                "You are not signed in. Open your personal link, or ask for one: it is made with `roostcount reviewer add NAME`."
            );
        }

        var client = request.Headers[ClientHeader].ToString();
        context.Features.Set(
            new Caller(
                name ?? LocalName,
                client.Length <= LongestClientId && client.All(char.IsAsciiLetterOrDigit) ? client : "",
                name is not null
            )
        );
        await next(context);
    }

    public void Dispose() => _rate.Dispose();

    /// <summary>A name that an attacker points at 127.0.0.1, or a proxy, would let others in without a sign-in.</summary>
    private static void RequireLocal(HttpRequest request)
    {
        if (!Exposure.IsLoopback(request.Host.Host) || ProxyHeaders.Any(request.Headers.ContainsKey))
        {
            throw new ReviewException(
                Refusal.Forbidden,
                "Without reviewers, the page is only for this machine, at 127.0.0.1 or localhost. To reach it "
                    + "by another name or through a proxy, run `roostcount reviewer add NAME` and set review.publicUrl."
            );
        }
    }

    private void RequireOwnOrigin(HttpRequest request, bool usesCookie)
    {
        var isReading = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        var isForeign = request.Headers.Origin.ToString() is { Length: > 0 } origin && !IsOwn(origin, request);
        var isCrossSite =
            request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
            && !(isReading && request.Headers["Sec-Fetch-Mode"] == "navigate");

        // Another site can make a browser send the cookie, but not a header of ours.
        if (
            isForeign
            || isCrossSite
            || (usesCookie && !isReading && request.Path != SignIn.Path && !request.Headers.ContainsKey(ClientHeader))
        )
        {
            throw new ReviewException(
                Refusal.Forbidden,
                "The request came from another site, and was refused. A script should send its token as "
                    + "`Authorization: Bearer`. Behind a proxy, set review.publicUrl."
            );
        }
    }

    private bool IsOwn(string origin, HttpRequest request) =>
        new[] { $"http://{request.Host}", $"https://{request.Host}", settings.PublicUrl?.TrimEnd('/') }.Contains(
            origin,
            StringComparer.OrdinalIgnoreCase
        );
}
