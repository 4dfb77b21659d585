using System.ComponentModel.DataAnnotations;

namespace Roostcount.Review;

public sealed record ReviewSettings
{
    /// <summary>Where the page listens. Several addresses are separated by semicolons.</summary>
    [Required]
    public string Urls { get; init; } = "http://127.0.0.1:5080";

    /// <summary>The most disk that prepared days may take. The least recently used go first.</summary>
    [Range(50, 10_000_000)]
    public int CacheMegabytes { get; init; } = 2000;
}
