namespace Roostcount.Surveys.Sites;

/// <summary>What a person says of a site. A null leaves things as they are, and an empty text removes what was said before.</summary>
internal sealed record SiteDetails(string? Name = null, string? Species = null, string? Notes = null, bool? IsConfirmedOnGround = null, bool? IsWatched = null);

/// <summary>A site that a person wants to add.</summary>
/// <param name="Origin">Where it was written, such as a file's row; null if it was typed.</param>
internal sealed record SiteEntry(Place Place, SiteDetails Details, string? Origin = null);

/// <summary>Reads a table or GeoJSON of sites that was sent to the page. The host supplies it, since tables are read above this project.</summary>
/// <exception cref="Review.ReviewException">It cannot be read.</exception>
internal delegate List<SiteEntry> SiteFileReader(string name, byte[] content);
