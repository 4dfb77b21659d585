using System.Text.Json.Serialization;
using Roostcount.Storage.Evidence;

namespace Roostcount.Storage.Model;

public enum ReviewOutcome
{
    Screened,
    NoRoosts,

    /// <summary>The day keeps its draw, and the total lacks it.</summary>
    CannotJudge,

    /// <summary>Put off. It gives no count, and a drawn day holds up its survey until it is screened.</summary>
    Later,
}

/// <summary>The labels of roostui, in the order of their keys.</summary>
public enum TrackLabel
{
    [JsonStringEnumMemberName("non-roost")]
    NonRoost,

    [JsonStringEnumMemberName("swallow-roost")]
    SwallowRoost,

    [JsonStringEnumMemberName("weather-roost")]
    WeatherRoost,

    [JsonStringEnumMemberName("unknown-noise-roost")]
    UnknownNoiseRoost,

    [JsonStringEnumMemberName("AP-roost")]
    ApRoost,

    [JsonStringEnumMemberName("duplicate")]
    Duplicate,

    [JsonStringEnumMemberName("bad-track")]
    BadTrack,
}

public static class TrackLabels
{
    public static bool IsRoost(this TrackLabel label) => label is not (TrackLabel.NonRoost or TrackLabel.Duplicate);
}

/// <summary>A track as the reviewer left it. It stands alone, since the detector's tracks may be replaced.</summary>
/// <param name="Number">That of the detector's track, or null for one that the reviewer added.</param>
public sealed record ReviewedTrack(int? Number, TrackLabel Label, IReadOnlyList<StoredBox> Boxes, double? Birds, string? Note)
{
    /// <summary>The reviewer changed the detector's circles.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsEdited { get; init; }

    /// <summary>Null unless it was imported.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RoostuiFlags? Flags { get; init; }

    /// <summary>Whether a person saw it. Only an import has tracks that nobody did.</summary>
    internal bool IsViewed => Flags?.IsViewed != false;
}

/// <summary>One screening of a day. Reviews are only appended; the latest counts.</summary>
public sealed class DayReview
{
    public int Id { get; set; }

    public int DayId { get; set; }

    public int DayRevision { get; set; }

    public required string Reviewer { get; set; }

    public DateTime At { get; set; }

    public ReviewOutcome Outcome { get; set; }

    /// <summary>It was made in another tool, which cannot add a missed roost.</summary>
    public bool IsImported { get; set; }

    /// <summary>Null if it gives no count.</summary>
    public double? Birds { get; set; }

    /// <summary>Why the day cannot be judged.</summary>
    public string? Reason { get; set; }

    public string? Notes { get; set; }

    public IReadOnlyList<ReviewedTrack> Tracks { get; set; } = [];

    internal ReviewBasis? Basis { get; set; }

    /// <summary>How long the day was open in the page; null if that was not said.</summary>
    internal double? SecondsOpen { get; set; }

    /// <summary>Of that time, how long the reviewer was at work on it.</summary>
    internal double? SecondsActive { get; set; }

    /// <summary>What its sender called it, so that sending it again stores nothing.</summary>
    internal string? Key { get; set; }

    /// <summary>The tracks as they were sent, in the API's JSON, where the outcome overrules their labels. Taking it back reopens them.</summary>
    internal string? Work { get; set; }

    /// <summary>Who stored it again as the latest, if it is a copy of an earlier review.</summary>
    internal Signature? Restored { get; set; }
}
