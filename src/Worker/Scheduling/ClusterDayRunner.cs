using Microsoft.Extensions.Logging;
using Quartz;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>Makes each day a Quartz trigger for the workers, and waits for them. Asking twice queues a job once.</summary>
internal sealed partial class ClusterDayRunner(
    ISchedulerFactory schedulers,
    Ledger ledger,
    SurveyQueue queue,
    DatabaseRetries retries,
    TimeProvider clock,
    ILogger<ClusterDayRunner> logger
) : IDayRunner
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    public async Task<BatchOutcome> RunAsync(IReadOnlyList<DayJob> jobs, Action step, CancellationToken cancel)
    {
        var outcome = new BatchOutcome([], []);
        var areTooEarly = jobs.ToLookup(job => DayProcessor.IsTooEarly(job, clock.GetUtcNow()));
        foreach (var _ in areTooEarly[true])
        {
            outcome.Results.Add(DayResult.TooEarly);
            step();
        }

        var due = areTooEarly[false].ToList();
        var stations = due.GroupBy(job => job.Day.Station).ToList();
        var scheduler = await retries.RetryAsync(() => schedulers.GetScheduler(cancel).AsTask(), cancel);
        var mark = await retries.RetryAsync(() => ledger.Read(JobOutcomes.Mark), cancel);
        var before = await retries.RetryAsync(() => stations.ToDictionary(one => one.Key, one => Outcomes(one.Key, mark)), cancel);
        await QueueAsync(scheduler, due, cancel);
        foreach (var station in stations)
        {
            await WaitForAsync(scheduler, station, step, cancel);
            await retries.RetryAsync(() => queue.TopUp([station.Key]), cancel);
            var after = await retries.RetryAsync(() => Outcomes(station.Key, mark), cancel);
            Collect(station, before[station.Key], after, outcome);
        }

        return outcome with
        {
            WorkersReasons = [.. outcome.WorkersReasons.Distinct()],
        };
    }

    private static void Collect(IGrouping<string, DayJob> jobs, JobOutcomes before, JobOutcomes after, BatchOutcome outcome)
    {
        var results = jobs.ToLookup(job => after.ResultOf(job, before.TriedAt(job)));
        outcome.Results.AddRange(results.SelectMany(alike => alike.Select(_ => alike.Key)).OfType<DayResult>());
        outcome.WorkersReasons.AddRange(results[DayResult.Failed].Select(after.Problem).OfType<string>());
        if (results[null].Count() is > 0 and var missing)
        {
            outcome.Problems.Add($"{missing} days of {jobs.Key} were not stored. The workers' logs say why.");
        }
    }

    private JobOutcomes Outcomes(string station, int mark) => ledger.Read(db => new JobOutcomes(db, station, mark));

    private async Task QueueAsync(IScheduler scheduler, List<DayJob> jobs, CancellationToken cancel)
    {
        if (jobs.Count == 0)
        {
            return;
        }

        foreach (var trigger in jobs.Select(job => DayTrigger.For(job, clock.GetUtcNow())))
        {
            await retries.RetryAsync(() => scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep, cancel).AsTask(), cancel);
        }

        LogQueued(jobs.Count);
        var served = await retries.RetryAsync(() => Lanes.ServedAsync(scheduler, cancel), cancel);
        if (served.Count == 0)
        {
            LogNoWorker();
        }
        else if (!served.Contains(Lanes.Of(jobs[0].Recipe)))
        {
            LogUnserved(QueueWatcher.WaitForWorker.TotalMinutes);
        }
    }

    /// <summary>For these jobs only, whatever else of the station is queued.</summary>
    private async Task WaitForAsync(IScheduler scheduler, IGrouping<string, DayJob> jobs, Action step, CancellationToken cancel)
    {
        var left = jobs.Select(DayTrigger.KeyOf).ToHashSet();
        while (left.Count > 0)
        {
            var unfinished = await retries.RetryAsync(() => QueuedDays.UnfinishedAsync(scheduler, jobs.Key, cancel), cancel);
            for (var finished = left.RemoveWhere(key => !unfinished.Contains(key)); finished > 0; finished--)
            {
                step();
            }

            await Task.Delay(left.Count > 0 ? Poll : TimeSpan.Zero, cancel);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Days} days are queued")]
    private partial void LogQueued(int days);

    [LoggerMessage(LogLevel.Warning, "No worker is running. The days wait until one starts")]
    private partial void LogNoWorker();

    [LoggerMessage(
        LogLevel.Warning,
        "No running worker has this config's model and turbines. The days fail unless one starts within {Minutes} minutes"
    )]
    private partial void LogUnserved(double minutes);
}
