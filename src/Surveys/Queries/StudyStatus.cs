using Roostcount.Measurement.Studies;

namespace Roostcount.Surveys.Queries;

/// <summary>What was done to a study, by whom and when.</summary>
internal sealed record StudyChangeView(string What, string By, DateTime At, string? Reason)
{
    public string WithReason() => Reason is null ? What : $"{What} Reason: {Reason}";
}

/// <summary>What a study is, and how far it has come.</summary>
/// <param name="Days">The days that it will have screened when its budget is met.</param>
/// <param name="DaysWaiting">Those that are in the queue now.</param>
/// <param name="Reasons">Why it is provisional, a sentence each.</param>
/// <param name="Changes">Oldest first.</param>
internal sealed record StudyStatus(
    string Name,
    IReadOnlyList<string> Stations,
    IReadOnlyList<int> Years,
    StudyAim For,
    int Every,
    int Days,
    int DaysScreened,
    int DaysWaiting,
    bool HasEnded,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<StudyChangeView> Changes
)
{
    /// <summary>What to bear in mind even once it is final, a sentence each.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>It lacks days or station-years, or has stale days, that nobody has accepted.</summary>
    public bool HasGaps { get; init; }

    public bool Provisional => Reasons.Count > 0;
}
