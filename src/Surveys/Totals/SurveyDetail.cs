using Roostcount.Storage.Model;

namespace Roostcount.Review.Surveys;

/// <summary>The estimate from the first so many draws.</summary>
public sealed record EstimateAfter(int Draws, double Estimate, double? Lower, double? Upper);

public sealed record SeasonDay(
    DateOnly Date,
    DayStatus Status,
    double DetectorBirds,
    double? ScreenedBirds,
    ReviewOutcome? Outcome,
    int? Draw
)
{
    /// <summary>Known, unknown or stale.</summary>
    public string State { get; init; } = "known";

    /// <summary>Why it is not known, such as no-scans or old-review.</summary>
    public string? Gap { get; init; }
}

public sealed record SurveyDetail(
    SurveyTotal Total,
    IReadOnlyList<SeasonDay> Days,
    IReadOnlyList<EstimateAfter> History,
    IReadOnlyList<Subtotal> Months,
    IReadOnlyList<Subtotal> Weeks
)
{
    /// <summary>The dates that its study does not count. They are outside the sample, and not unknown.</summary>
    public IReadOnlyList<DateOnly> Skipped { get; init; } = [];
}
