namespace Roostcount.Storage.Model;

// Enums are stored by name, so a member may be added but never renamed.
public enum DayStatus
{
    Done,

    /// <summary>The source has no usable scans, or too few. The total lacks the day, and it is never drawn.</summary>
    NoData,

    /// <summary>Listing or downloading failed. The day is outside the survey until a later try succeeds.</summary>
    Failed,
}

/// <summary>Where a day's g comes from.</summary>
public enum DayOrigin
{
    Radar,
    ImportedTracks,
    ImportedCount,

    /// <summary>Only its screened count was imported, so it has no g.</summary>
    ImportedScreening,
}

public sealed record StoredSource(string Location, string? Endpoint, string Region);

/// <summary>Why a day is not known: it is unknown up to <see cref="NotJudged"/>, and stale after that.</summary>
internal enum Gap
{
    NotProcessed,
    NoScans,
    TooFewScans,
    Failed,
    NotJudged,
    OldCount,
    OldReview,
    OldImport,
    DoubtfulZero,
}

/// <summary>One station on one local date, as it was last decided from its evidence.</summary>
public sealed class Day
{
    public int Id { get; set; }

    public int SurveyId { get; set; }

    public required string Station { get; set; }

    public DateOnly Date { get; set; }

    public DayStatus Status { get; set; }

    public DayOrigin Origin { get; set; }

    /// <summary>Why the last try failed.</summary>
    public string? Problem { get; set; }

    /// <summary>Tries that have failed in a row.</summary>
    public int Failures { get; set; }

    /// <summary>When it was last tried, in UTC.</summary>
    public DateTime TriedAt { get; set; }

    /// <summary>Rises whenever its tracks or scans are replaced.</summary>
    public int Revision { get; set; }

    public StoredSource? Source { get; set; }

    public IReadOnlyList<StoredScan> Scans { get; set; } = [];

    public int UsedScans { get; set; }

    public int LostScans { get; set; }

    /// <summary>For each track in order, the probability that it is a roost.</summary>
    public double[] TrackProbabilities { get; set; } = [];

    /// <summary>A detector's count that was imported. It stands for g, whatever the tracks say.</summary>
    public double? ImportedBirds { get; set; }

    /// <summary>The tracks that are more likely roosts than not.</summary>
    public int KeptTracks { get; set; }

    /// <summary>g.</summary>
    public double DetectorBirds { get; set; }

    public string? Model { get; set; }

    /// <summary>The settings that gave its count, as JSON.</summary>
    public string? Settings { get; set; }

    public string? ProgramVersion { get; set; }

    /// <summary>f, from the latest review; null until it is screened.</summary>
    public double? ScreenedBirds { get; set; }

    /// <summary>That of the latest review.</summary>
    public ReviewOutcome? Outcome { get; set; }

    /// <summary>
    /// The latest review was imported or made without every scan, so nobody searched the day for missed roosts.
    /// </summary>
    public bool IsUnsearched { get; set; }

    public List<DayTrack> Tracks { get; } = [];

    /// <summary>For each track in order its birds, or NaN. A study reads these, since the tracks themselves are large.</summary>
    internal double[] TrackBirds { get; set; } = [];

    /// <summary>Where and when each track begins, as numbers. Sites are found and read from these, for the same reason.</summary>
    internal double[] TrackStarts { get; set; } = [];

    /// <summary>The same for the roosts of the labels that stand, with their birds and labels.</summary>
    internal double[] RoostStarts { get; set; } = [];

    /// <summary>It has labels, and a person saw every track of them.</summary>
    internal bool IsLabelled { get; set; }

    /// <summary>Rain hid over half of the area while roosts leave.</summary>
    internal bool IsMostlyHidden { get; set; }

    /// <summary>False for a row that version 1.0 wrote, until its content has been taken over as evidence.</summary>
    internal bool IsDecided { get; set; }

    /// <summary>Its evidence was withdrawn, or its season no longer holds it. The row stays for its reviews and draws.</summary>
    internal bool IsHidden { get; set; }

    /// <summary>Null if the day is known.</summary>
    internal Gap? Gap { get; set; }

    /// <summary>What an acceptance must name to cover the gap.</summary>
    internal string? GapKey { get; set; }

    /// <summary>The evidence that gave its count, such as <c>count-12</c> or <c>import-3</c>.</summary>
    internal string? CountedBy { get; set; }

    /// <summary>The review that stands.</summary>
    internal int? ReviewId { get; set; }

    /// <summary>The review whose labels stand.</summary>
    internal int? LabellingId { get; set; }

    /// <summary>Its scans leave so long a stretch unseen that its count may be low.</summary>
    internal bool IsPartial { get; set; }

    /// <summary>An import gives it a screened count, whether or not a review overrules that.</summary>
    internal bool HasImportedCount { get; set; }

    /// <summary>Its imported screening is to be searched, but its roosts have no birds yet to hold the search against.</summary>
    internal bool HoldsUpSearch { get; set; }

    /// <summary>Its latest review put it off. On a stale day, an earlier review still gives its outcome and its count.</summary>
    internal bool IsPutOff { get; set; }
}
