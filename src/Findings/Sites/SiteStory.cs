using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Sites;

internal sealed record SiteSeason(string Season, DateOnly FirstDate, DateOnly LastDate, SiteUse Use)
{
    /// <summary>One for each date that has come.</summary>
    internal List<SiteNight> Nights { get; init; } = [];

    /// <summary>The mornings with a roost.</summary>
    public IEnumerable<SiteNight> Seen => Nights.Where(night => night.HasRoost);
}

/// <summary>A site as one radar has seen it.</summary>
/// <param name="Seasons">The oldest first.</param>
internal sealed record SiteAtStation(string Station, double RangeKm, IReadOnlyList<SiteSeason> Seasons);

/// <summary>All the mornings of one site.</summary>
/// <param name="OtherIds">Those of the sites that have become part of it.</param>
/// <param name="Stations">Those with counted days that see it, the nearest first.</param>
internal sealed record SiteStory(Site Site, IReadOnlyList<string> OtherIds, IReadOnlyList<SiteAtStation> Stations)
{
    /// <summary>The other sites of those stations.</summary>
    internal List<Site> Neighbours { get; init; } = [];

    internal bool IsSimulated { get; init; }
}

/// <summary>A site in a list of all of them.</summary>
/// <param name="Stations">Those with counted days that see it.</param>
/// <param name="DaysSeen">Dates with a roost there, at any of them.</param>
/// <param name="LargestBirds">On one morning.</param>
internal sealed record SiteListing(
    Site Site,
    IReadOnlyList<string> Stations,
    int DaysSeen,
    int DaysConfirmed,
    int SeasonsUsed,
    DateOnly? LastSeen,
    double? LargestBirds
);

/// <summary>A change that a person made to the sites.</summary>
/// <param name="UndoneBy">Null while it stands.</param>
internal sealed record SiteChangeView(int Id, string By, DateTime At, string Summary, string? UndoneBy);
