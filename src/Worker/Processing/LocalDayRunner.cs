using Microsoft.Extensions.Logging;
using Roostcount.Radar;
using Roostcount.Storage;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Tracking;

namespace Roostcount.Worker.Processing;

/// <summary>One day after another in this process. A station that fails does not stop the others.</summary>
internal sealed class LocalDayRunner(
    DayProcessor processor,
    Ledger ledger,
    SurveyQueue queue,
    Database database,
    CountingTurn turn,
    TimeProvider clock,
    ILogger<DatabaseRetries> logger
) : IDayRunner
{
    // By then the network is down, and the remaining days would only wait for it in turn.
    private const int MostFailuresInARow = 10;

    private readonly DatabaseRetries _retries = new(database, clock, logger);

    public async Task<BatchOutcome> RunAsync(IReadOnlyList<DayJob> jobs, Action step, CancellationToken cancel)
    {
        var outcome = new BatchOutcome([], []);
        foreach (var station in jobs.GroupBy(job => job.Day.Station))
        {
            try
            {
                await RunDaysAsync(station, outcome, step, cancel);
            }
            catch (Exception error) when (error is RadarException or TrackingException or StorageException { MayPass: false })
            {
                outcome.Problems.Add(error.Message);
            }
        }

        return outcome with
        {
            Problems = [.. outcome.Problems.Distinct()],
        };
    }

    private async Task RunDaysAsync(IGrouping<string, DayJob> jobs, BatchOutcome outcome, Action step, CancellationToken cancel)
    {
        using var sources = new OpenSources();
        var finisher = new JobFinisher(ledger, _retries);
        var failures = 0;
        foreach (var job in jobs.TakeWhile(_ => failures < MostFailuresInARow))
        {
            var result = await finisher.FinishAsync(job, () => turn.TakeAsync(() => processor.ProcessAsync(job, sources, cancel), cancel), cancel);
            outcome.Results.Add(result);
            failures = result == DayResult.Failed ? failures + 1 : 0;
            step();
        }

        await _retries.RetryAsync(() => queue.TopUp([jobs.Key]), cancel);
        if (failures == MostFailuresInARow)
        {
            outcome.Problems.Add(
                $"{failures} days of {jobs.Key} in a row could not be downloaded, so any later ones were not tried."
            );
        }
    }
}
