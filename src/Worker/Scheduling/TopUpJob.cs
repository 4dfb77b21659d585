using Quartz;
using Roostcount.Surveys.Changes;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>Tops up a station's queue when its last day is finished, since whoever queued the days may be gone.</summary>
internal sealed class TopUpJob(SurveyQueue queue, DatabaseRetries retries) : IJob
{
    public static readonly JobKey Key = new("top-up");

    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(5);

    public static async Task AskAsync(IScheduler scheduler, string station, CancellationToken cancel)
    {
        var trigger = TriggerBuilder
            .Create()
            .ForJob(Key)
            .WithIdentity(station, Key.Name)
            .WithExecutionGroup(Lanes.TopUps)
            .StartAt(scheduler.TimeProvider.GetUtcNow() + Delay)
            .Build();
        await scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep, cancel);
    }

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var station = (context.RecoveringTriggerKey ?? context.Trigger.Key).Name;
        await retries.RetryAsync(() => TopUpOrWaitAsync(context.Scheduler, station, cancellationToken), cancellationToken);
    }

    // The first draws should be able to pick any day of the batch.
    private async Task TopUpOrWaitAsync(IScheduler scheduler, string station, CancellationToken cancel)
    {
        if ((await QueuedDays.UnfinishedAsync(scheduler, station, cancel)).Count > 0)
        {
            await AskAsync(scheduler, station, cancel);
        }
        else
        {
            queue.TopUp([station]);
        }
    }
}
