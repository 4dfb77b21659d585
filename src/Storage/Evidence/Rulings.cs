namespace Roostcount.Storage.Evidence;

/// <summary>Who ruled, when and why.</summary>
internal sealed record Signature(string By, DateTime At, string? Reason);

internal enum Withdrawable
{
    Count,
    Import,
    Review,
    Acceptance,
    SetAside,
    SetAsideName,
    SiteChange,
    SecondReview,
}

/// <summary>Takes something out of account. What was withdrawn stays stored.</summary>
internal sealed record Withdrawal
{
    public int Id { get; init; }

    public required Withdrawable Kind { get; init; }

    public required int TargetId { get; init; }

    public required Signature Signature { get; init; }
}

/// <param name="GapKey">What was wrong with the day. If that changes, the acceptance no longer covers it.</param>
internal sealed record AcceptedDay(DateOnly Date, string GapKey);

/// <summary>A person's word that a total may be final although these days are unknown or stale.</summary>
internal sealed record Acceptance
{
    public int Id { get; init; }

    public required string Station { get; init; }

    public required IReadOnlyList<AcceptedDay> Days { get; init; }

    public required Signature Signature { get; init; }
}

/// <summary>Takes a survey out of the totals, the sums and the queue, until it is withdrawn.</summary>
internal sealed record SetAside
{
    public int Id { get; init; }

    public required int SurveyId { get; init; }

    /// <summary>The <see cref="SetAsideName"/> that it follows from, if any.</summary>
    public int? NameId { get; init; }

    public required Signature Signature { get; init; }
}

/// <summary>Sets aside the surveys still to come of a station, or else of a season. Each then gets a ruling of its own.</summary>
internal sealed record SetAsideName
{
    public int Id { get; init; }

    public required string? Station { get; init; }

    public required string? Season { get; init; }

    public required Signature Signature { get; init; }
}

/// <summary>The window and counting settings, as JSON, from this time on. The latest are in force for every process.</summary>
internal sealed record SettingsChange
{
    public int Id { get; init; }

    public required DateTime At { get; init; }

    public required string Settings { get; init; }
}
