using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Roostcount.Review;
using Roostcount.Review.Access;
using Roostcount.Storage;
using Roostcount.Worker.Commands;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Monitoring;

namespace Roostcount.Worker.Hosting;

/// <summary>The long-running host behind <c>serve</c> and <c>demo</c>.</summary>
internal static class Server
{
    public static WebApplication Build(
        Invocation call,
        Settings settings,
        DataFolder data,
        Action<IServiceCollection>? more = null
    )
    {
        using (var services = call.Services(settings, data))
        {
            RequireReviewersIfExposed(settings.Review, services.GetRequiredService<Reviewers>);
        }

        // The empty builder reads no settings of its own, so ours are the only ones.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(settings.Review.Urls, settings.Monitoring.Url ?? "");
        builder
            .Services.AddRoostcount(settings, data, call.Surroundings, call.Terminal, keepsLog: true)
            .AddReviewSite()
            .AddMonitoring(settings.Monitoring);
        more?.Invoke(builder.Services);
        var app = builder.Build();
        app.MapMonitoring(settings.Monitoring);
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

        call.Out.WriteLine($"The page is at {app.Urls.First()}");
        call.Terminal.WriteLine("Press Ctrl+C to stop.");
        await app.WaitForShutdownAsync(call.Cancel);
    }

    /// <summary>Returns a line on who can reach the page.</summary>
    public static string RequireReviewersIfExposed(ReviewSettings review, Func<Reviewers> reviewers)
    {
        try
        {
            return !review.IsExposed() ? $"{review.Urls}, for this machine only"
                : reviewers().All().Count(reviewer => reviewer.RevokedAt is null) is > 0 and var active
                    ? $"{review.PublicUrl ?? review.Urls}, for {active} reviewers"
                : throw new CommandException(
                    $"Others could reach the page at {review.PublicUrl ?? review.Urls}, and there is no reviewer to sign in. "
                        + "Run `roostcount reviewer add NAME` with the same --data first, or listen on 127.0.0.1 only."
                );
        }
        catch (ReviewException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
