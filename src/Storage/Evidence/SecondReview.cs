using Roostcount.Storage.Model;

namespace Roostcount.Storage.Evidence;

/// <summary>A blind screening of a day that had a review. It is kept apart from the reviews, so that no total can rest on it.</summary>
internal sealed record SecondReview
{
    public int Id { get; init; }

    public required int DayId { get; init; }

    /// <summary>The review that stood when it was made. Both are of the same tracks.</summary>
    public required int FirstId { get; init; }

    public required string Reviewer { get; init; }

    public required DateTime At { get; init; }

    public required ReviewOutcome Outcome { get; init; }

    public required double Birds { get; init; }

    public required string? Reason { get; init; }

    public required string? Notes { get; init; }

    public required IReadOnlyList<ReviewedTrack> Tracks { get; init; }

    public required ReviewBasis Basis { get; init; }

    /// <summary>The numbers of the tracks that the scorer guessed to be roosts. Null if the first review began from imported labels.</summary>
    public required IReadOnlyList<int>? Guessed { get; init; }

    public required double? SecondsActive { get; init; }

    /// <inheritdoc cref="DayReview.Key"/>
    public required string? Key { get; init; }

    /// <summary>A new review with the same content.</summary>
    public DayReview AsReview(int dayRevision) =>
        new()
        {
            DayId = DayId,
            DayRevision = dayRevision,
            Reviewer = Reviewer,
            At = At,
            Outcome = Outcome,
            Birds = Birds,
            Reason = Reason,
            Notes = Notes,
            Tracks = Tracks,
            Basis = Basis,
            SecondsActive = SecondsActive,
        };
}

/// <summary>A person's choice between a day's two reviews, seen side by side.</summary>
internal sealed record Settlement
{
    public int Id { get; init; }

    public required int SecondId { get; init; }

    /// <summary>The review that counted from then on. It may be a copy of either.</summary>
    public required int ReviewId { get; init; }

    public required bool TookSecond { get; init; }

    public required Signature Signature { get; init; }
}
