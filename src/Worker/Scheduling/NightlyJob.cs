using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Quartz;
using Roostcount.Radar;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>Processes the due days of every configured station, and tops up the queue.</summary>
[DisallowConcurrentExecution]
internal sealed partial class NightlyJob(Settings settings, DueDays due, DayProcessor processor, SurveyLedger ledger, ILogger<NightlyJob> logger) : IJob
{
    public static void AddTo(IServiceCollection services, ScheduleSettings schedule) => services
        .AddSingleton<DueDays>()
        .AddQuartz(quartz => quartz
            .AddJob<NightlyJob>(job => job.WithIdentity("nightly").StoreDurably())
            .AddTrigger(trigger => trigger.WithIdentity("at-start").ForJob("nightly").StartNow())
            .AddTrigger(trigger => trigger.WithIdentity("nightly").ForJob("nightly").WithCronSchedule(schedule.Cron)))
        .AddQuartzHostedService();

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var days = 0;
        foreach (var station in settings.Stations)
        {
            try
            {
                using var source = settings.Source.Open();
                foreach (var day in due.Of(station))
                {
                    days += await processor.ProcessAsync(source, day, redo: false, cancellationToken) == DayResult.Counted ? 1 : 0;
                }

                ledger.TopUp([station]);
            }
            catch (Exception error) when (error is RadarException or StorageException)
            {
                LogFailed(station, error.Message);
            }
        }

        LogDone(days);
    }

    [LoggerMessage(LogLevel.Error, "{Station} could not be processed. {Problem}")]
    private partial void LogFailed(string station, string problem);

    [LoggerMessage(LogLevel.Information, "The nightly job is done: {Days} days counted")]
    private partial void LogDone(int days);
}
