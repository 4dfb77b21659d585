namespace Roostcount.Storage.Evidence;

/// <summary>What a person said of one site. A null says nothing, and an empty text takes back what was said before.</summary>
/// <param name="Latitude">Each edit has the site's place, so that it stands without the row of a found site.</param>
internal sealed record SiteEdit(string Site, double Latitude, double Longitude)
{
    /// <summary>This edit makes the site, which later ones then depend on.</summary>
    public bool IsNew { get; init; }

    public string? Name { get; init; }

    public string? Species { get; init; }

    public string? Notes { get; init; }

    public bool? IsConfirmedOnGround { get; init; }

    public bool? IsWatched { get; init; }

    /// <summary>The id of the site that it is merged into.</summary>
    public string? Into { get; init; }
}

/// <summary>Ground whose roosts a bulletin tells of first.</summary>
/// <param name="RadiusKm">0 ends the watch.</param>
internal sealed record WatchedCircle(string Name, double Latitude, double Longitude, double RadiusKm);

/// <summary>One change that a person made to the sites. It stands until it is withdrawn.</summary>
internal sealed record SiteChange
{
    public int Id { get; init; }

    public required IReadOnlyList<SiteEdit> Edits { get; init; }

    public WatchedCircle? Circle { get; init; }

    /// <summary>What it did, in a sentence.</summary>
    public required string Summary { get; init; }

    public required Signature Signature { get; init; }
}
