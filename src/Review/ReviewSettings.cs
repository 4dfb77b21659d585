using System.ComponentModel.DataAnnotations;

namespace Roostcount.Review;

public sealed record ReviewSettings
{
    /// <summary>Where the page listens. Several addresses are separated by semicolons.</summary>
    [Required]
    public string Urls { get; init; } = "http://127.0.0.1:5080";

    /// <summary>The address that reviewers use, when the page is behind a proxy.</summary>
    [RegularExpression(
        "https?://[^/?#@ ]+/?",
        ErrorMessage = "must be an address without a path, such as https://roosts.example.org"
    )]
    public string? PublicUrl { get; init; }

    /// <summary>The most disk that prepared days may take. The least recently used go first.</summary>
    [Range(50, 10_000_000)]
    public int CacheMegabytes { get; init; } = 2000;
}
