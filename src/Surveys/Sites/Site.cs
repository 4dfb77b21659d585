using System.Text.Json.Serialization;

namespace Roostcount.Surveys.Sites;

/// <summary>A place where roosts start, with what people have said of it.</summary>
/// <param name="Id">It never changes, so it can be cited. That of a found site begins with its station.</param>
internal sealed record Site(string Id, double Latitude, double Longitude)
{
    /// <summary>Null until a person gives it one.</summary>
    public string? Name { get; init; }

    public string? Species { get; init; }

    public string? Notes { get; init; }

    public bool IsConfirmedOnGround { get; init; }

    public bool IsWatched { get; init; }

    [JsonIgnore]
    public Place Place => new(Latitude, Longitude);

    /// <summary>For a sentence. The quotes keep a name apart from our own words.</summary>
    [JsonIgnore]
    public string Called => CalledBy(Id, Name);

    /// <inheritdoc cref="Called"/>
    public static string CalledBy(string id, string? name) => name is null ? id : $"“{name}”";

    /// <summary>With whatever was said only of a site that has become part of it.</summary>
    public Site Taking(Site part) =>
        this with
        {
            Species = Species ?? part.Species,
            Notes = Notes ?? part.Notes,
            IsConfirmedOnGround = IsConfirmedOnGround || part.IsConfirmedOnGround,
            IsWatched = IsWatched || part.IsWatched,
        };
}
