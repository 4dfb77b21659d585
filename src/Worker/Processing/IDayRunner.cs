namespace Roostcount.Worker.Processing;

/// <param name="Results">For the days that were tried.</param>
/// <param name="Problems">Why some stations' remaining days were not.</param>
internal sealed record BatchOutcome(List<DayResult> Results, List<string> Problems)
{
    /// <summary>Why days failed on workers, whose logs the user does not see.</summary>
    public List<string> WorkersReasons { get; init; } = [];

    public int Count(DayResult result) => Results.Count(other => other == result);
}

/// <summary>Gets a batch of days processed, here or by a cluster, and then tops up their queues.</summary>
internal interface IDayRunner
{
    /// <param name="step">Called once for each day that is finished.</param>
    /// <exception cref="Storage.StorageException">The database server stayed away.</exception>
    Task<BatchOutcome> RunAsync(IReadOnlyList<DayJob> jobs, Action step, CancellationToken cancel);
}
