using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Days;

/// <summary>What is known of a day before it is screened. Birds are on today's scale.</summary>
/// <param name="From">The evidence, such as <c>count-12</c> or <c>import-3</c>.</param>
internal sealed record DayCount(DayOrigin Origin, string From, IReadOnlyList<StoredScan> Scans, IReadOnlyList<FoundTrack> Tracks)
{
    public StoredSource? Source { get; init; }

    /// <summary>A g that was given outright.</summary>
    public double? GivenBirds { get; init; }

    public string? Model { get; init; }

    public string? Settings { get; init; }

    public string? ProgramVersion { get; init; }

    /// <summary>Its boxes' birds are not those that today's settings would give.</summary>
    public bool HasOldBirds { get; init; }

    /// <summary>It rests on other settings than today's.</summary>
    public bool IsOld { get; init; }

    /// <summary>Where its tracks' birds came from, if they were imported.</summary>
    public BirdSource? BirdSource { get; init; }
}

/// <summary>Screening that was done in another tool.</summary>
/// <param name="Birds">On today's scale; null for labels whose birds are not known.</param>
/// <param name="Gap">Why its count may not be relied on.</param>
internal sealed record ImportedScreening(
    int ImportId,
    double? Birds,
    IReadOnlyList<ReviewedTrack> Tracks,
    string? Notes,
    Gap? Gap
)
{
    /// <inheritdoc cref="DayCount.BirdSource"/>
    public BirdSource? BirdSource { get; init; }

    /// <summary>Its tracks' birds were counted with other settings, even if a later table gives the day's count by today's.</summary>
    public bool HasOldBirds { get; init; }

    public ReviewOutcome Outcome => Gap == Storage.Model.Gap.NotJudged ? ReviewOutcome.CannotJudge : ReviewOutcome.Screened;
}

/// <summary>What a day's evidence comes to.</summary>
/// <param name="Count">Null if nothing is on record. With a status other than done, it only tells what was tried.</param>
/// <param name="Gap">Null if the day is known.</param>
internal sealed record DayDecision(DayStatus Status, DayCount? Count, Gap? Gap)
{
    public const string Unknown = "unknown";

    /// <summary>What an acceptance must name to cover the gap. It changes when the day is wrong in a new way.</summary>
    public string? GapKey { get; init; }

    /// <summary>f, on today's scale.</summary>
    public double? ScreenedBirds { get; init; }

    /// <summary>The review that gives f, or that put the day off.</summary>
    public DayReview? Review { get; init; }

    /// <summary>A sentence, if that review is stale.</summary>
    public string? WhyStale { get; init; }

    /// <summary>The latest review that labelled the tracks.</summary>
    public DayReview? Labelling { get; init; }

    /// <summary>The day would now show something else than that review was shown, so its birds may not be used again.</summary>
    public bool IsLabellingStale { get; init; }

    /// <summary>The circles of that review's roosts that took their birds from an import.</summary>
    public IReadOnlyList<ImportedBoxes> TakenByLabelling { get; init; } = [];

    /// <summary>Screening from another tool, which gives f and the labels where no review does.</summary>
    public ImportedScreening? Imported { get; init; }

    /// <summary>Its scans leave so long a stretch unseen that its count may be low.</summary>
    public bool IsPartial { get; init; }

    /// <inheritdoc cref="Day.HoldsUpSearch"/>
    public bool HoldsUpSearch { get; init; }

    /// <inheritdoc cref="Day.IsPutOff"/>
    public bool IsPutOff { get; init; }

    public string? Problem { get; init; }

    public int Failures { get; init; }
}

internal static class GapKinds
{
    /// <summary>
    /// A stale day is in the total, with a count that rests on other scans or settings. A day with any other gap is not in it.
    /// </summary>
    public static bool IsStale(this Gap gap) => gap > Gap.NotJudged;

    public static string State(this Gap? gap) =>
        gap switch
        {
            null => "known",
            _ when gap.Value.IsStale() => "stale",
            _ => "unknown",
        };
}
