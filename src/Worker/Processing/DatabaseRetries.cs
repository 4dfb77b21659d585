using Microsoft.Extensions.Logging;
using Roostcount.Storage;

namespace Roostcount.Worker.Processing;

/// <summary>Repeats work while the database server is away. Any other failure, and every one of SQLite, comes at once.</summary>
internal sealed partial class DatabaseRetries(Database database, TimeProvider clock, ILogger<DatabaseRetries> logger)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>A command has someone waiting for it. A worker has nothing better to do, and sets no limit.</summary>
    public TimeSpan? Limit { get; init; } = TimeSpan.FromMinutes(5);

    /// <param name="work">It must bear repeating even after it has committed, since the server's answer may be lost.</param>
    /// <exception cref="StorageException">The database failed for good, or stayed away.</exception>
    public async Task<T> RetryAsync<T>(Func<Task<T>> work, CancellationToken cancel)
    {
        long? awaySince = null;
        while (true)
        {
            try
            {
                return await work();
            }
            catch (Exception error) when (cancel.IsCancellationRequested)
            {
                // Quartz reports a cancelled statement as a failure of its store.
                throw new OperationCanceledException(null, error, cancel);
            }
            catch (Exception error) when (database.Explained(error) is { } failure)
            {
                if (!failure.MayPass)
                {
                    throw failure;
                }

                if (awaySince is null)
                {
                    awaySince = clock.GetTimestamp();
                    LogWaiting(failure.Message);
                }
                else if (clock.GetElapsedTime(awaySince.Value) > Limit)
                {
                    throw GiveUp(failure);
                }
            }

            await Task.Delay(Pause, cancel);
        }
    }

    public Task<T> RetryAsync<T>(Func<T> work, CancellationToken cancel) => RetryAsync(() => Task.FromResult(work()), cancel);

    public Task RetryAsync(Func<Task> work, CancellationToken cancel) =>
        RetryAsync(
            async () =>
            {
                await work();
                return true;
            },
            cancel
        );

    public Task RetryAsync(Action work, CancellationToken cancel) =>
        RetryAsync(
            () =>
            {
                work();
                return true;
            },
            cancel
        );

    private StorageException GiveUp(StorageException last) =>
        new(
            $"{last.Message} It has been so for {Limit?.TotalMinutes} minutes. "
                + "What was finished is stored; run the command again to go on.",
            last
        )
        {
            MayPass = true,
        };

    [LoggerMessage(LogLevel.Warning, "Waiting for the database. {Problem}")]
    private partial void LogWaiting(string problem);
}
