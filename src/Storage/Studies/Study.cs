using Roostcount.Storage.Evidence;

namespace Roostcount.Storage.Studies;

/// <summary>What was done to a study, in a sentence.</summary>
/// <param name="IsOfDesign">It changed what the study draws, after the study was added.</param>
internal sealed record StudyChange(string What, Signature Signature, bool IsOfDesign);

/// <summary>A set of stations and years with one budget.</summary>
internal sealed class Study
{
    public int Id { get; set; }

    public required string Name { get; set; }

    /// <summary>Which of a year's seasons it is of; null where a year has only one.</summary>
    public string? SeasonName { get; set; }

    /// <summary>The draws that it is to have in all.</summary>
    public int Budget { get; set; }

    /// <summary>What its draws should make most precise, as the word that is typed.</summary>
    public required string Aim { get; set; }

    /// <summary>K: only every Kth morning is counted.</summary>
    public int Every { get; set; }

    /// <summary>Its random numbers follow from this.</summary>
    public long Seed { get; set; }

    /// <summary>Null while it runs. Once it has ended, the number of its rounds that count.</summary>
    public int? EndedAfterRound { get; set; }

    /// <summary>Oldest first, starting with its being added.</summary>
    public IReadOnlyList<StudyChange> Changes { get; set; } = [];
}

/// <summary>A station-season that a study wants, whether or not it has days yet.</summary>
internal sealed class StudySeason
{
    public int Id { get; set; }

    public int StudyId { get; set; }

    public required string Station { get; set; }

    /// <summary>The one in which it starts.</summary>
    public int Year { get; set; }

    /// <summary>Its name and dates as they were when it joined the study.</summary>
    public required string Season { get; set; }

    public DateOnly FirstDate { get; set; }

    public DateOnly LastDate { get; set; }

    /// <summary>Its survey is the one that holds this date, so that it follows a season whose name or ends change.</summary>
    public DateOnly MiddleDate { get; set; }

    /// <summary>A morning that is counted. So is every Kth before and after it. It is drawn at random.</summary>
    public DateOnly StartDate { get; set; }

    /// <summary>The days that were screened before the start was drawn. It is kept only where K is above 1.</summary>
    public IReadOnlyList<DateOnly> KnownDates { get; set; } = [];

    /// <summary>Why the study may be final although this season has no days.</summary>
    public Signature? Excuse { get; set; }

    /// <summary>The study ended without an estimate of it, so it draws days of its own again.</summary>
    public bool IsReleased { get; set; }
}
