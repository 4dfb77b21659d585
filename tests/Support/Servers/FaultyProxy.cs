using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Roostcount.Tests.Support;

public enum Fault
{
    None,
    SlowDown,
    Stall,
    Reset,
    CutOff,
    WrongPage,
}

/// <summary>A loopback server that forwards to another on loopback, spoiling the answers that it is told to. It also takes webhooks.</summary>
public sealed class FaultyProxy : IAsyncDisposable
{
    private readonly HttpClient _upstream = new(new HttpClientHandler { UseProxy = false });
    private WebApplication _app;
    private long _scanBytes;

    public bool IgnoresRanges { get; set; }

    public bool IgnoresIfMatch { get; set; }

    /// <summary>The seconds that a SlowDown asks for: none, so that outages are quick to test. Amazon's is null.</summary>
    public string? RetryAfter { get; set; } = "0";

    /// <summary>The If-Match of each request for a scan.</summary>
    public ConcurrentQueue<string> Conditions { get; } = new();

    /// <summary>The bytes of scans that it has been asked to send.</summary>
    public long ScanBytes => Interlocked.Read(ref _scanBytes);

    public Func<string, Fault> FaultFor { get; set; } = _ => Fault.None;

    /// <summary>No scan or listing is answered until this is done.</summary>
    public Task Delay { get; set; } = Task.CompletedTask;

    public ConcurrentQueue<string> Posts { get; } = new();

    /// <summary>A webhook is answered with an error, and not kept.</summary>
    public bool RefusesPosts { get; set; }

    public string Endpoint => _app.Urls.First();

    public static async Task<FaultyProxy> Start(string upstream)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var proxy = new FaultyProxy { _app = builder.Build() };
        proxy._app.Run(context => proxy.Answer(context, upstream));
        await proxy._app.StartAsync();
        return proxy;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _upstream.Dispose();
    }

    private async Task Answer(HttpContext context, string upstream)
    {
        var (path, response) = (context.Request.Path + context.Request.QueryString, context.Response);
        if (HttpMethods.IsPost(context.Request.Method))
        {
            if (RefusesPosts)
            {
                response.StatusCode = StatusCodes.Status500InternalServerError;
                return;
            }

            Posts.Enqueue(await new StreamReader(context.Request.Body).ReadToEndAsync());
            return;
        }

        await Delay;
        var fault = FaultFor(path);
        if (fault is Fault.SlowDown or Fault.WrongPage)
        {
            response.StatusCode = fault == Fault.SlowDown ? 503 : 200;
            response.Headers.RetryAfter = RetryAfter;
            await response.WriteAsync(
                fault == Fault.SlowDown
                    ? "<Error><Code>SlowDown</Code><Message>Reduce your request rate.</Message></Error>"
                    : "<html><body>Sign in</body></html>"
            );
            return;
        }

        using var request = new HttpRequestMessage(HttpMethod.Get, upstream + path);
        request.Headers.TryAddWithoutValidation("Range", IgnoresRanges ? [] : [.. context.Request.Headers.Range]);
        request.Headers.TryAddWithoutValidation("If-Match", IgnoresIfMatch ? [] : [.. context.Request.Headers.IfMatch]);
        if (!path.Contains("list-type"))
        {
            Conditions.Enqueue(context.Request.Headers.IfMatch.ToString());
        }

        using var answer = await _upstream.SendAsync(request);
        var body = await answer.Content.ReadAsByteArrayAsync();
        Interlocked.Add(ref _scanBytes, path.Contains("list-type") ? 0 : body.Length);
        (response.StatusCode, response.ContentLength, response.Headers.ContentRange) = (
            (int)answer.StatusCode,
            body.Length,
            answer.Content.Headers.ContentRange?.ToString()
        );
        response.Headers.ETag = answer.Headers.ETag?.ToString();
        if (fault != Fault.Reset)
        {
            await response.Body.WriteAsync(body.AsMemory(0, fault == Fault.None ? body.Length : body.Length / 2));
            await response.Body.FlushAsync();
        }

        await Task.Delay(fault == Fault.Stall ? Timeout.Infinite : 0, context.RequestAborted)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (fault == Fault.Reset)
        {
            context.Abort();
        }
    }
}
