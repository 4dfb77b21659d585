using System.ComponentModel.DataAnnotations;

namespace Roostcount.Tracking.Tracks;

public sealed record TrackingSettings
{
    /// <summary>How fast a ring's radius grows.</summary>
    [Range(0.0, 30.0)]
    public double GrowthMetresPerSecond { get; init; } = 6.6;

    /// <summary>The fastest that a ring's centre moves.</summary>
    [Range(0.0, 100.0)]
    public double MaxDriftMetresPerSecond { get; init; } = 25;

    /// <summary>The most scans in a row on which a track may go unseen. Two tracks of one roost are joined over twice as many.</summary>
    [Range(0, 10)]
    public int MaxGapScans { get; init; } = 2;

    /// <summary>Rings from this score are linked. Those down to a third of it are taken only where they lie on a track's cone.</summary>
    [Range(0.01, 1.0)]
    public double MinRingScore { get; init; } = 0.15;

    /// <summary>The path of a CSV of wind turbines. A track whose first circle holds one is dropped.</summary>
    public string? Turbines { get; init; }

    /// <summary>A track is rain if most of one of its first three boxes has a higher ρhv. Such rings also score less.</summary>
    [Range(0.0, 1.1)]
    public double RainCorrelation { get; init; } = 0.95;
}
