using Roostcount.Storage.Model;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Sites;

internal enum NightState
{
    /// <summary>A person labelled a roost there.</summary>
    Confirmed,

    /// <summary>The detector takes a track there for a roost.</summary>
    Likely,
    Absent,
    Unknown,
}

internal enum Judge
{
    Person,
    Detector,
}

/// <summary>One site on one morning, as one radar saw it.</summary>
/// <param name="Birds">0 if it was absent; null if the day is unknown, or its roosts were not counted.</param>
/// <param name="JudgedBy">Null for an unknown day.</param>
internal sealed record SiteNight(DateOnly Date, NightState State, double? Birds, Judge? JudgedBy)
{
    /// <summary>From sunrise or sunset until its first ring was seen.</summary>
    public double? MinutesFromSun { get; init; }

    /// <summary>That moment on the station's clock.</summary>
    public TimeOnly? LocalTime { get; init; }

    /// <summary>That of its largest roost, if a person gave it.</summary>
    public TrackLabel? Label { get; init; }

    /// <summary>The scorer's, for the likeliest track there. Null if a person judged the day, or there is no track.</summary>
    public double? Probability { get; init; }

    /// <summary>Why it is unknown, or what to bear in mind.</summary>
    public string? Note { get; init; }

    internal bool HasRoost => State is NightState.Confirmed or NightState.Likely;

    /// <param name="roosts">Those that start at the site.</param>
    /// <param name="sun">The day's sunrise or sunset, on the station's clock.</param>
    public static SiteNight Of(PlacedDay day, List<RoostStart> roosts, DateTimeOffset sun)
    {
        var first = roosts.Min(roost => roost.Time);
        var birds = roosts.TrueForAll(roost => roost.Birds is not null) ? roosts.Sum(roost => roost.Birds) : null;
        return new(day.Date, day.IsLabelled ? NightState.Confirmed : NightState.Likely, birds, day.IsLabelled ? Judge.Person : Judge.Detector)
        {
            MinutesFromSun = Math.Round((first - sun).TotalMinutes, 1),
            LocalTime = TimeOnly.FromDateTime(first.ToOffset(sun.Offset).DateTime),
            Label = day.IsLabelled ? roosts.MaxBy(roost => roost.Birds ?? 0)!.Label : null,
            Probability = roosts.Exists(roost => roost.Label is not null) ? null : roosts.Max(roost => roost.Chance),
            Note = CaveatOf(day),
        };
    }

    /// <summary>A morning with no roost at the site.</summary>
    /// <param name="day">Null if it has not been processed.</param>
    /// <param name="chance">That of the likeliest track there, if there is one.</param>
    public static SiteNight Without(DateOnly date, PlacedDay? day, double? chance)
    {
        if (day is not { TellsAbsence: true })
        {
            return new(date, NightState.Unknown, null, null) { Note = WhyUnknown(day) };
        }

        var unsearched = day is { IsJudged: true, IsUnsearched: true } ? "Nobody searched the day for roosts without a track." : null;
        return new(date, NightState.Absent, 0, day.IsJudged ? Judge.Person : Judge.Detector)
        {
            Probability = day.IsJudged ? null : chance,
            Note = CaveatOf(day) ?? unsearched,
        };
    }

    /// <summary>As a sentence.</summary>
    public static string WhyUnknown(PlacedDay? day) =>
        day switch
        {
            null or { Gap: Gap.NotProcessed } => "The day has not been counted.",
            { Gap: Gap.NoScans } => "The day has no usable scans.",
            { Gap: Gap.TooFewScans } => "The day has too few usable scans.",
            { Gap: Gap.NotJudged } => "The day could not be judged.",
            { IsCounted: false } => "The day's scans could not be fetched.",
            { HasOnlyCount: true } => "The day's count came without tracks.",
            _ => "Rain hid most of the area.",
        };

    public static string? CaveatOf(PlacedDay day) =>
        day switch
        {
            { Gap: not null } => "The day is stale.",
            { IsPartial: true } => "The day was seen only in part.",
            _ => null,
        };
}
