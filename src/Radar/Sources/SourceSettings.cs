using System.ComponentModel.DataAnnotations;

namespace Roostcount.Radar.Sources;

public sealed record SourceSettings
{
    internal const string S3Scheme = "s3://";

    /// <summary><c>s3://BUCKET[/PREFIX]</c> or a folder.</summary>
    [Required]
    public string Location { get; init; } = "s3://unidata-nexrad-level2";

    /// <summary>The address of an S3 server other than Amazon's.</summary>
    public string? Endpoint { get; init; }

    [Required]
    public string Region { get; init; } = "us-east-1";

    /// <summary>How long one request may take.</summary>
    [Range(1, 3600)]
    public int TimeoutSeconds { get; init; } = 120;

    /// <exception cref="ScanSourceException">The location is malformed, or the folder is missing.</exception>
    public IScanSource Open() =>
        Location.StartsWith(S3Scheme, StringComparison.OrdinalIgnoreCase) ? new S3ScanSource(this)
        : Location.Contains("://", StringComparison.Ordinal)
            ? throw new ScanSourceException(
                "The source must be s3://BUCKET or a folder. Give a server's address with --endpoint.",
                isLasting: true
            )
        : new FolderScanSource(this);
}
