namespace Roostcount.Worker.Processing;

/// <summary>Days come from several jobs at once, but one already fills the cores, and two would double the memory.</summary>
internal sealed class CountingTurn() : SemaphoreSlim(1)
{
    public async Task<DayResult> TakeAsync(Func<Task<DayResult>> work, CancellationToken cancel)
    {
        await WaitAsync(cancel);
        try
        {
            return await work();
        }
        finally
        {
            Release();
        }
    }
}
