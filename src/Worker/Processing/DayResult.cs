using Roostcount.Storage.Model;

namespace Roostcount.Worker.Processing;

internal enum DayResult
{
    Counted,
    AlreadyDone,

    /// <summary>It was counted again from fewer scans, so its earlier count stands.</summary>
    KeptEarlier,
    NoData,
    Failed,

    /// <summary>Its last scans have not been made yet.</summary>
    TooEarly,
}

internal static class DayResults
{
    /// <param name="stands">The new count became the day's.</param>
    /// <param name="origin">Where the day's count comes from now.</param>
    public static DayResult OfNewCount(bool stands, DayOrigin origin)
    {
        if (stands)
        {
            return DayResult.Counted;
        }

        return origin == DayOrigin.Radar ? DayResult.KeptEarlier : DayResult.AlreadyDone;
    }
}
