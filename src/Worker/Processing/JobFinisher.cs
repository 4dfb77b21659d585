using Roostcount.Surveys.Keeping;

namespace Roostcount.Worker.Processing;

/// <summary>Sees one job through a restart of the database, and stores it once.</summary>
internal sealed class JobFinisher(Ledger ledger, DatabaseRetries retries)
{
    public async Task<DayResult> FinishAsync(DayJob job, Func<Task<DayResult>> work, CancellationToken cancel)
    {
        int? mark = null;
        return await retries.RetryAsync(
            async () =>
            {
                // The server may have committed the day, and gone before it could say so.
                if (mark is not null && StoredSince(mark.Value, job) is { } result)
                {
                    return result;
                }

                mark ??= ledger.Read(JobOutcomes.Mark);
                return await work();
            },
            cancel
        );
    }

    // Asked under the write lock, which a commit that is still under way holds.
    private DayResult? StoredSince(int mark, DayJob job)
    {
        var outcomes = ledger.Write((db, _) => new JobOutcomes(db, job.Day.Station, mark), commit: false);
        return outcomes.HasEnded(job) ? outcomes.ResultOf(job) : null;
    }
}
