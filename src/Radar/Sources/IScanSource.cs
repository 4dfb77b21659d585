namespace Roostcount.Radar.Sources;

/// <summary>A scan in a source. <paramref name="Key"/> is its path there, with forward slashes.</summary>
public sealed record ScanRef(string Key, DateTimeOffset Time, long Bytes)
{
    public string Name => Key[(Key.LastIndexOf('/') + 1)..];
}

/// <summary>Where scans come from. Every failure is a <see cref="ScanSourceException"/>.</summary>
public interface IScanSource : IDisposable
{
    SourceSettings Settings { get; }

    /// <summary>A station's scans of one UTC date, in any order. An empty day is ordinary.</summary>
    Task<IReadOnlyList<ScanRef>> ListAsync(string station, DateOnly utcDate, CancellationToken cancel);

    /// <summary>Fills <paramref name="into"/> with the scan's bytes from <paramref name="offset"/> on.</summary>
    Task ReadAsync(ScanRef scan, long offset, Memory<byte> into, CancellationToken cancel);
}
