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
