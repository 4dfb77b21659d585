using Microsoft.Extensions.Logging;
using Quartz;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>One station-day, on the worker that takes it. If that one dies, another runs it again, which does no harm.</summary>
internal sealed partial class StationDayJob(
    DayProcessor processor,
    JobMaker maker,
    JobFinisher finisher,
    DatabaseRetries retries,
    CountingTurn turn,
    ILogger<StationDayJob> logger
) : IJob
{
    public static readonly JobKey Key = new("station-day");

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        if (await retries.RetryAsync(() => DayTrigger.Read(context.MergedJobDataMap, maker), cancellationToken) is not { } job)
        {
            return;
        }

        // Quartz forgets a job that has ended in any way, so a day that cannot be counted must be stored as failed.
        if ((processor.Lacks(job.Recipe) ?? await TryAsync(job, cancellationToken)) is { } problem)
        {
            await FailAsync(job, problem, cancellationToken);
        }

        var station = job.Day.Station;
        await retries.RetryAsync(() => TopUpJob.AskAsync(context.Scheduler, station, cancellationToken), cancellationToken);
    }

    /// <summary>Returns why nothing could be stored of the day, or else null.</summary>
    private async Task<string?> TryAsync(DayJob job, CancellationToken cancel)
    {
        try
        {
            using var sources = new OpenSources();
            await turn.TakeAsync(() => finisher.FinishAsync(job, () => processor.ProcessAsync(job, sources, cancel), cancel), cancel);
            return null;
        }
        catch (Exception error)
        {
            cancel.ThrowIfCancellationRequested();
            LogThrown(error, job.Day.ToString());
            return error.Message;
        }
    }

    private Task<DayResult> FailAsync(DayJob job, string problem, CancellationToken cancel) =>
        finisher.FinishAsync(job, () => Task.FromResult(processor.Fail(job, problem)), cancel);

    [LoggerMessage(LogLevel.Error, "{Day} could not be processed.")]
    private partial void LogThrown(Exception error, string day);
}
