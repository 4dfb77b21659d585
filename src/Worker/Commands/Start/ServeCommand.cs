using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Roostcount.Review;
using Roostcount.Surveys.Changes;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Hosting;
using Roostcount.Worker.Processing;
using Roostcount.Worker.Scheduling;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Start;

internal sealed class ServeCommand : Verb
{
    private const int MostChangesNamed = 3;

    private readonly PageServing _page;
    private readonly SourceOptions _source;

    public ServeCommand()
        : base(
            "serve",
            "Count the configured stations every day, and serve the page.",
            "serve --config roostcount.json --urls http://127.0.0.1:5080"
        )
    {
        _page = new(this);
        _source = new SourceOptions(this);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var settings = _page.Apply(call, _source.Apply(call));
        await using var app = Server.Build(settings, call.Data, call.Surroundings, call.Terminal, services =>
            services.AddSchedule(settings)
        );

        // A bad database, model or folder should stop the start, not the first night.
        FollowConfig(call, app.Services);
        app.Services.GetRequiredService<SurveyQueue>().TopUp();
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

        var scheduler = await app.Services.GetRequiredService<ISchedulerFactory>().GetScheduler(call.Cancel);
        await SchedulingServices.ScheduleNightsAsync(scheduler, settings, call.Cancel);
        await PageServing.RunAsync(app, call);
        return ExitCode.Success;
    }

    /// <summary>
    /// A server starts whatever its config says, but one worker's config must not change a whole cluster's totals.
    /// </summary>
    private static void FollowConfig(Invocation call, IServiceProvider services)
    {
        var changer = services.GetRequiredService<SettingsChanger>();
        try
        {
            if (call.Settings.Database.Postgres is null)
            {
                ConfigFirst.Apply(call, services, null, Consent.None);
            }
            else if (changer.Unapplied(call.Settings.SurveyConfig) is [_, ..] changes)
            {
                Warn(string.Join(" ", changes.Take(MostChangesNamed)));
            }
        }
        catch (ReviewException refusal)
        {
            Warn(refusal.Message);
        }

        void Warn(string why) =>
            call.Terminal.WriteLine(Terminal.OneLine($"warning: This server follows the stored settings, not its config. {why}"));
    }
}
