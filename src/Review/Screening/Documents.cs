using System.Text.Json.Serialization;
using Roostcount.Radar.Sun;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Screening;

/// <summary>A circle on the scan of that time, in metres east and north of the radar.</summary>
public sealed record CircleAt(DateTimeOffset Time, double XMetres, double YMetres, double RadiusMetres);

/// <summary>A reviewer's word on one track.</summary>
/// <param name="Number">The detector's track; leave it out for a roost that the detector missed.</param>
/// <param name="Circles">The track's circles, if they are new or changed. Their birds are counted from the radar data.</param>
public sealed record TrackVerdict(
    TrackLabel Label,
    int? Number = null,
    IReadOnlyList<CircleAt>? Circles = null,
    string? Note = null
)
{
    /// <summary>In a draft: its circles are the reviewer's own, and so stay if the day is counted again.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? IsEdited { get; init; }
}

/// <summary>A review to store.</summary>
/// <param name="Version">The day's version as it was read. If the day has changed since, the review is refused.</param>
/// <param name="Tracks">
/// A track that is not listed stays as the day shows it. An added roost is gone only if the list replaces it: by naming any added
/// roost, or every one of the detector's tracks.
/// </param>
/// <param name="Reason">Why the day cannot be judged.</param>
public sealed record Submission(
    string Version,
    ReviewOutcome Outcome,
    IReadOnlyList<TrackVerdict>? Tracks = null,
    string? Reason = null,
    string? Notes = null
)
{
    /// <summary>
    /// How many of the day's scans the reviewer was shown. Without it, the server goes by those that it could show.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? ScansSeen { get; init; }

    /// <summary>How long the day was open.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SecondsOpen { get; init; }

    /// <summary>Of that time, how long the reviewer was at work on it. It gives the pace by which studies are planned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SecondsActive { get; init; }

    /// <summary>Any text that no other review has. If the answer is lost, sending the review again with it stores nothing twice.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Key { get; init; }
}

/// <param name="Birds">The day's screened birds; null if it was put off.</param>
public sealed record Receipt(int Review, double? Birds, string Version, SurveyTotal Total);

public sealed record ReviewView(
    int Id,
    string Reviewer,
    DateTime At,
    ReviewOutcome Outcome,
    double? Birds,
    string? Reason,
    string? Notes,
    bool IsImported
)
{
    /// <inheritdoc cref="Submission.Key"/>
    public string? Key { get; init; }

    /// <summary>Who stored it again as the latest; null unless it is a copy of an earlier review.</summary>
    public string? RestoredBy { get; init; }

    public DateTime? RestoredAt { get; init; }
}

public sealed record SiteView(double Latitude, double Longitude, string TimeZone);

/// <summary>A station-day, ready to screen.</summary>
/// <param name="Draw">The draw that picked it; null if it would be screened by choice.</param>
/// <param name="Reviews">Oldest first.</param>
public sealed record DayView(
    string Station,
    string Season,
    DateOnly Date,
    string Version,
    DayStatus Status,
    DayOrigin Origin,
    string? Problem,
    int? Draw,
    bool Simulated,
    SiteView Site,
    DateTimeOffset Sun,
    SunEvent SunEvent,
    double DetectorBirds,
    double? ScreenedBirds,
    IReadOnlyList<StoredScan> Scans,
    IReadOnlyList<TrackView> Tracks,
    IReadOnlyList<ReviewView> Reviews
)
{
    /// <inheritdoc cref="SeasonDay.State"/>
    public string State { get; init; } = "known";

    /// <inheritdoc cref="SeasonDay.Gap"/>
    public string? Gap { get; init; }

    /// <summary>What has changed since its review was made; null unless that review is stale.</summary>
    public string? WhyStale { get; init; }

    /// <summary>What of a stale review could not be carried over to today's tracks, a sentence each.</summary>
    public IReadOnlyList<string> NotCarried { get; init; } = [];

    /// <summary>A line for the reviewer; null for a day that was not drawn.</summary>
    public string? WhyDrawn { get; init; }

    /// <summary>The numbers of the few tracks whose labels matter most to the day's count, largest doubt first.</summary>
    public IReadOnlyList<int> DoubtfulTracks { get; init; } = [];

    /// <summary>How fast a ring's radius grows, by the setting tracking.growthMetresPerSecond.</summary>
    public double GrowthMetresPerSecond { get; init; }

    /// <summary>Reviews that were taken back, oldest first. They can be restored.</summary>
    public IReadOnlyList<ReviewView> WithdrawnReviews { get; init; } = [];

    /// <summary>The study that drew it, if one did.</summary>
    public string? Study { get; init; }

    /// <summary>The days that this study will have screened when its budget is met.</summary>
    public int? StudyDays { get; init; }

    /// <summary>How many of the season's drawn days are screened, or of the study's if one drew it.</summary>
    public int DrawsScreened { get; init; }

    /// <summary>The share of the ground that rain hid while roosts leave, from 0 to 1. Null if it was not measured.</summary>
    public double? HiddenByRain { get; init; }

    /// <summary>So much was hidden that a day without roosts may only be one on which none could be seen.</summary>
    public bool IsMostlyHidden { get; init; }

    /// <summary>What is really in a simulated morning; null for a real one.</summary>
    public string? Answer { get; init; }
}

public sealed record CountedTrack(double Birds, IReadOnlyList<StoredBox> Boxes);
