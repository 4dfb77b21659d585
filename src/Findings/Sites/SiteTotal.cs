using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Sites;

/// <summary>The bird-days of one site in one season.</summary>
/// <param name="Site">Null for the birds that cannot be placed, which have no coordinates either.</param>
internal sealed record SiteTotal(
    string Station,
    string Season,
    string? Site,
    double? Latitude,
    double? Longitude,
    double? Estimate,
    double? Lower,
    double? Upper
)
{
    /// <summary>Days with a roost there: by a person's labels where the day has some, and else by the detector's guess.</summary>
    public int? DaysSeen { get; init; }

    public DateOnly? FirstDate { get; init; }

    public DateOnly? LastDate { get; init; }

    /// <summary>Of the days seen, those that a person labelled.</summary>
    public int? DaysConfirmed { get; init; }

    /// <summary>Of all the station's seasons, whichever were asked for, those in which it was seen.</summary>
    public int? SeasonsUsed { get; init; }

    public int? SeasonsConfirmed { get; init; }

    /// <summary>A person has labelled a roost there, in any season.</summary>
    public bool? Confirmed => SeasonsConfirmed is { } seasons ? seasons > 0 : null;

    public required bool Provisional { get; init; }

    public required int DaysLacking { get; init; }

    /// <summary>Why a cell is empty, or what to bear in mind.</summary>
    public string? Note { get; init; }

    /// <summary>The one that a person gave it.</summary>
    public string? Name { get; init; }

    public string? Species { get; init; }

    public bool? ConfirmedOnGround { get; init; }

    /// <summary>What its mornings of this season show.</summary>
    public SiteUse? Use { get; init; }

    /// <summary>Of all the station's seasons, those in which it was used or could have been seen on most days.</summary>
    public int? SeasonsKnown { get; init; }

    /// <summary>The share of those seasons in which it was used.</summary>
    public double? Persistence => SeasonsKnown > 0 ? (double?)SeasonsUsed / SeasonsKnown : null;

    /// <summary>Over the seasons that were asked for.</summary>
    public SiteTrend? Trend { get; init; }

    /// <summary>The one day that over half of an uncertain estimate comes from, if there is one.</summary>
    public DateOnly? RestsOn { get; init; }

    internal Place? Place => Latitude is { } latitude && Longitude is { } longitude ? new(latitude, longitude) : null;
}

/// <summary>A morning with a roost at a site.</summary>
/// <param name="Birds">The detector's figure unless it is confirmed.</param>
internal sealed record SiteMorning(string Station, string Season, DateOnly Date, double? Birds, bool Confirmed);
