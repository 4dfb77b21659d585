using Quartz;
using Roostcount.Findings;
using Roostcount.Worker.Monitoring;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling.Mornings;

/// <summary>Sends the queued bulletins, in order. It has a lane of its own, so a webhook that hangs holds up no count.</summary>
[DisallowConcurrentExecution]
internal sealed class BulletinJob(BulletinQueue queue, RoostDesk roosts, Webhook webhook, DatabaseRetries retries) : IJob
{
    public static readonly JobKey Key = new("bulletins");

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        foreach (var day in webhook.IsSet ? await retries.RetryAsync(queue.Unsent, cancellationToken) : [])
        {
            var bulletin = await retries.RetryAsync(() => roosts.Bulletin(day), cancellationToken);
            if (!await webhook.SendAsync(bulletin, cancellationToken))
            {
                return;
            }

            await retries.RetryAsync(() => queue.MarkSent(day, bulletin.Stations[0].HasData), cancellationToken);
        }
    }
}
