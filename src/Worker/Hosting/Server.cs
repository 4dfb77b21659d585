using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Worker.Commands;
using Roostcount.Worker.Configuration;

namespace Roostcount.Worker.Hosting;

/// <summary>The long-running host behind <c>serve</c> and <c>demo</c>.</summary>
internal static class Server
{
    public static WebApplication Build(Invocation call, Settings settings, DataFolder data, Action<IServiceCollection>? more = null)
    {
        RequireLoopback(settings.Review.Urls);

        // The empty builder reads no settings of its own, so ours are the only ones.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(settings.Review.Urls);
        builder.Services.AddRoostcount(settings, data, call.Surroundings, call.Terminal).AddReviewSite();
        more?.Invoke(builder.Services);
        var app = builder.Build();
        app.MapReviewSite();
        return app;
    }

    public static async Task RunAsync(WebApplication app, Invocation call)
    {
        try
        {
            await app.StartAsync(call.Cancel);
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            throw new CommandException($"Cannot listen: {error.Message.TrimEnd('.')}. Give another address with --urls.", error);
        }

        call.Out.WriteLine($"The page is at {string.Join(" and ", app.Urls)}");
        call.Terminal.WriteLine("Press Ctrl+C to stop.");
        await app.WaitForShutdownAsync(call.Cancel);
    }

    private static void RequireLoopback(string urls)
    {
        foreach (var url in urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            var host = url.Contains("://", StringComparison.Ordinal) ? BindingAddress.Parse(url).Host : "";
            if (host != "localhost" && !(IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address)))
            {
                throw new UsageException($"The page listens on loopback only, so '{url}' is refused. Give an address such as http://127.0.0.1:5080.");
            }
        }
    }
}
