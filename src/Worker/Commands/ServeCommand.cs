using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Roostcount.Review.Surveys;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Scheduling;

namespace Roostcount.Worker.Commands;

internal sealed class ServeCommand : Verb
{
    private readonly Option<string> _urls = UrlsOption();
    private readonly SourceOptions _source;

    public ServeCommand()
        : base(
            "serve",
            "Run the nightly job for the configured stations, and serve the page.",
            "serve --config roostcount.json --urls http://127.0.0.1:5080"
        )
    {
        Add(_urls);
        _source = new SourceOptions(this);
    }

    public static Option<string> UrlsOption() =>
        new("--urls") { Description = "Where the page listens. [default: http://127.0.0.1:5080]", HelpName = "URL" };

    public override async Task<int> RunAsync(Invocation call)
    {
        var settings = _source.Apply(call);
        settings = settings with { Review = settings.Review with { Urls = call.Get(_urls) ?? settings.Review.Urls } };
        await using var app = Server.Build(call, settings, call.Data, services => services.AddSchedule(settings));

        // A bad database, model or folder should stop the start, not the first night.
        app.Services.GetRequiredService<SurveyLedger>().TopUp();
        app.Services.GetRequiredService<DayProcessor>();
        if (settings.Stations.Count > 0)
        {
            settings.Source.Open().Dispose();
        }
        else
        {
            call.Terminal.WriteLine(
                "No station is configured, so nothing is downloaded at night. Name some in the setting `stations`."
            );
        }

        await SchedulingServices.ScheduleNightsAsync(
            await app.Services.GetRequiredService<ISchedulerFactory>().GetScheduler(call.Cancel),
            settings,
            call.Cancel
        );
        await Server.RunAsync(app, call);
        return CommandLine.Success;
    }
}
