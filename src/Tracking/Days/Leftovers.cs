using Roostcount.Radar.Compression;
using Roostcount.Radar.Sources;

namespace Roostcount.Tracking.Days;

/// <summary>
/// A large scan's cuts live just long enough to be taken for lasting data, which the collector clears only when it has doubled.
/// Clearing it sooner costs a few milliseconds, and keeps a long run's memory to that of one day.
/// </summary>
internal static class Leftovers
{
    private const long LargeScanBytes = 2 << 20;
    private const long LargeDayBytes = 20 << 20;
    private const long MostBytes = 64 << 20;

    private static long _afterLastClearing;

    public static void ClearAfter(ScanRef scan)
    {
        if (scan.Bytes > LargeScanBytes && GC.GetTotalMemory(false) > Interlocked.Read(ref _afterLastClearing) + MostBytes)
        {
            GC.Collect();
            Interlocked.Exchange(ref _afterLastClearing, GC.GetTotalMemory(false));
        }
    }

    /// <summary>Between days almost nothing is alive, so this is cheap. The pools would keep the most that any day had needed.</summary>
    public static void ClearAfterDay(IReadOnlyList<ScanRef> scans)
    {
        if (scans.Sum(scan => scan.Bytes) > LargeDayBytes)
        {
            PooledBytes.DropSpares();
            Bzip2.DropSpares();
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Interlocked.Exchange(ref _afterLastClearing, GC.GetTotalMemory(false));
        }
    }
}
