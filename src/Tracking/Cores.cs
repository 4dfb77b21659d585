namespace Roostcount.Tracking;

internal static class Cores
{
    /// <summary>Runs work that keeps a core busy, no more at once than there are cores. The work must not block.</summary>
    public static TaskFactory Tasks { get; } =
        new(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Environment.ProcessorCount).ConcurrentScheduler);

    /// <summary>Does small pieces of work that do not depend on each other, on all cores if there are enough to be worth it.</summary>
    public static void ForEach<T>(List<T> items, Action<T> work)
    {
        const int LeastForAllCores = 100;
        if (items.Count < LeastForAllCores)
        {
            items.ForEach(work);
        }
        else
        {
            Parallel.ForEach(items, work);
        }
    }
}
