namespace Roostcount.Surveys.Sites;

/// <summary>What a person says of a site. A null leaves things as they are, and an empty text removes what was said before.</summary>
internal sealed record SiteDetails(string? Name = null, string? Species = null, string? Notes = null, bool? IsConfirmedOnGround = null, bool? IsWatched = null);

/// <summary>A site that a person wants to add.</summary>
/// <param name="Origin">Where it was written, such as a file's row; null if it was typed.</param>
internal sealed record SiteEntry(Place Place, SiteDetails Details, string? Origin = null);

/// <summary>Sites to add together.</summary>
internal sealed record SiteEntries(IReadOnlyList<SiteEntry> Entries)
{
    /// <summary>What their file held that was not taken, a sentence each.</summary>
    public IReadOnlyList<string> Unread { get; init; } = [];
}

/// <summary>Reads a table or GeoJSON of sites that was sent to the page. The host supplies it, since tables are read above this project.</summary>
/// <exception cref="Review.ReviewException">It cannot be read.</exception>
internal delegate SiteEntries SiteFileReader(string name, byte[] content);
