namespace Roostcount.Storage.Model;

/// <param name="Label">Null unless someone viewed it in roostui.</param>
public sealed record ImportedTrack(int Number, IReadOnlyList<StoredBox> Boxes, TrackLabel? Label = null, string? Note = null);

/// <summary>A track's birds on one scan, from its sweeps.</summary>
public sealed record ImportedCount(int Track, DateTimeOffset Time, double Birds);

/// <summary>All that imported files have said of a day. A part is null until some file gives it.</summary>
public sealed record ImportedFacts
{
    /// <summary>Empty for a day that a list of scans passes over.</summary>
    public IReadOnlyList<StoredScan>? Scans { get; init; }

    public IReadOnlyList<ImportedTrack>? Tracks { get; init; }

    /// <summary>The scans that the tracks lie on, for their names.</summary>
    public IReadOnlyList<StoredScan>? TrackScans { get; init; }

    public IReadOnlyList<ImportedCount>? Counts { get; init; }

    public double? DetectorBirds { get; init; }

    public double? ScreenedBirds { get; init; }

    public string? Notes { get; init; }
}

/// <summary>Kept so that files may be imported in any order, and again without effect.</summary>
public sealed class ImportedDay
{
    public required string Station { get; set; }

    public DateOnly Date { get; set; }

    public required ImportedFacts Facts { get; set; }
}
