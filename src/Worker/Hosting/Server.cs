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

namespace Roostcount.Worker.Hosting;

/// <summary>The long-running host behind <c>serve</c> and <c>demo</c>.</summary>
internal static class Server
{
    public static WebApplication Build(Invocation call, Settings settings, DataFolder data, Action<IServiceCollection>? more = null)
    {
        if (IsExposed(settings.Review))
        {
            using var services = new ServiceCollection().AddRoostcount(settings, data, call.Surroundings, call.Terminal).BuildServiceProvider();
            if (services.GetRequiredService<Reviewers>().All().All(reviewer => reviewer.RevokedAt is not null))
            {
                throw new CommandException($"Others could reach the page at {settings.Review.PublicUrl ?? settings.Review.Urls}, and there is no reviewer to sign in. "
                    + "Run `roostcount reviewer add NAME` with the same --data first, or listen on 127.0.0.1 only.");
            }
        }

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

    private static bool IsExposed(ReviewSettings review)
    {
        try
        {
            return review.IsExposed();
        }
        catch (ReviewException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
