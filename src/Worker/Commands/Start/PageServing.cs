using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Hosting;

namespace Roostcount.Worker.Commands.Start;

/// <summary>What <c>serve</c> and <c>demo</c> share: the flag --urls, and running the server.</summary>
internal sealed class PageServing
{
    private readonly Option<string> _urls = new("--urls")
    {
        Description = "Where the page listens. [default: http://127.0.0.1:5080]",
        HelpName = "URL",
    };

    public PageServing(Command command) => command.Add(_urls);

    /// <summary>Serves until the program is stopped.</summary>
    public static Task RunAsync(WebApplication app, Invocation call) =>
        Server.RunAsync(
            app,
            address =>
            {
                call.Out.WriteLine($"The page is at {address}");
                call.Terminal.WriteLine("Press Ctrl+C to stop.");
            },
            call.Cancel
        );

    /// <summary>The settings, with the flag in place of review.urls if it is given.</summary>
    public Settings Apply(Invocation call, Settings settings) =>
        settings with
        {
            Review = settings.Review with { Urls = call.Get(_urls) ?? settings.Review.Urls },
        };
}
