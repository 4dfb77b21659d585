using Microsoft.Extensions.Logging;
using Quartz;
using Roostcount.Radar;
using Roostcount.Storage;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Monitoring;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>Processes the configured stations' due days, and tops up the queues. Between nights it retries what failed.</summary>
[DisallowConcurrentExecution]
internal sealed partial class NightlyJob(
    Settings settings,
    DueDays due,
    JobMaker jobs,
    IDayRunner runner,
    SurveyQueue queue,
    DatabaseRetries retries,
    Webhook webhook,
    Metrics metrics,
    NightlyJob.Memory memory,
    ILogger<NightlyJob> logger
) : IJob
{
    public const string Retry = "retry";
    public static readonly JobKey Key = new("nightly");

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var isRetry = context.Trigger.Key.Name == Retry;
        var outcome = new BatchOutcome([], []);
        var waiting = 0;
        try
        {
            var days = await retries.RetryAsync(() => Due(isRetry, outcome.Problems), cancellationToken);
            if (isRetry && days.Count == 0 && !memory.WasCutShort)
            {
                return;
            }

            var batch = await retries.RetryAsync(() => jobs.For(days, settings.Source, Occasion.Nightly), cancellationToken);
            var ran = await runner.RunAsync(batch, () => { }, cancellationToken);
            outcome = ran with { Problems = [.. outcome.Problems.Distinct(), .. ran.Problems] };

            // A season's end brings draws although no day has changed.
            await retries.RetryAsync(() => queue.TopUp(), cancellationToken);
            waiting = await retries.RetryAsync(() => queue.Waiting().Count, cancellationToken);
        }
        catch (Exception error) when (error is StorageException or SchedulerException)
        {
            outcome.Problems.Add(error.Message);
        }

        memory.WasCutShort = outcome.Problems.Count > 0;
        outcome.Problems.ForEach(LogProblem);
        var failed = outcome.Count(DayResult.Failed);
        if (!memory.WasCutShort && failed == 0)
        {
            metrics.NightSucceeded();
        }

        if (!isRetry)
        {
            await webhook.ReportAsync(new(failed, outcome.Problems, outcome.WorkersReasons, waiting), cancellationToken);
        }

        LogDone(outcome.Count(DayResult.Counted), failed, waiting);
    }

    private List<StationDay> Due(bool isRetry, List<string> problems) =>
        [.. settings.Stations.SelectMany(station => Due(station, isRetry, problems))];

    private List<StationDay> Due(string station, bool isRetry, List<string> problems)
    {
        try
        {
            return due.Of(station, onlyFailed: isRetry && !memory.WasCutShort, backsOff: isRetry);
        }
        catch (RadarException error)
        {
            problems.Add(error.Message);
            return [];
        }
    }

    [LoggerMessage(LogLevel.Error, "The nightly job will try again. {Problem}")]
    private partial void LogProblem(string problem);

    [LoggerMessage(
        LogLevel.Information,
        "The nightly job is done: {Days} days counted, {Failed} failed, {Waiting} waiting to be screened"
    )]
    private partial void LogDone(int days, int failed, int waiting);

    /// <summary>What outlives one run. A full disk cannot be noted in the database.</summary>
    internal sealed class Memory
    {
        public bool WasCutShort { get; set; }
    }
}
