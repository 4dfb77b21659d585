using System.ComponentModel.DataAnnotations;

namespace Roostcount.Tracking.Counting;

/// <summary>How the birds of a scan's tilts are added up. See docs/counting.md.</summary>
public enum CountingRule
{
    /// <summary>The mean of each whole degree. It gives fewer birds under a pattern with more tilts.</summary>
    Published,

    /// <summary>Five fixed angles, each interpolated between the tilts around it. It gives the same under every pattern.</summary>
    Interpolated,
}

/// <summary>The defaults are those of the published pipeline. Its Great Lakes counts had no limit on ρhv.</summary>
public sealed record CountingSettings
{
    internal const double NoCorrelationLimit = 1.1;

    /// <summary>One bird's mass. 54 g is a Purple Martin.</summary>
    [Range(1.0, 20_000.0)]
    public double MassGrams { get; init; } = 54;

    /// <summary>One animal's radar cross-section, which replaces the one derived from its mass. 4.519 for bats.</summary>
    [Range(0.01, 10_000.0)]
    public double? CrossSectionCm2 { get; init; }

    /// <summary>Gates this strong or stronger count as zero.</summary>
    [Range(0.0, 100.0)]
    public double MaxDbz { get; init; } = 30;

    /// <summary>Gates with this ρhv or more count as zero. At 1.1 none does.</summary>
    [Range(0.0, NoCorrelationLimit)]
    public double MaxCorrelation { get; init; } = 0.95;

    /// <summary>The counted square's half-side, in radii.</summary>
    [Range(0.5, 3.0)]
    public double SquareScale { get; init; } = 1.2;

    /// <summary>A sweep counts if its beam is at most this far above the radar at the circle's centre.</summary>
    [Range(100.0, 20_000.0)]
    public double MaxHeightMetres { get; init; } = 5000;

    public CountingRule Rule { get; init; } = CountingRule.Published;

    internal bool MasksRain => MaxCorrelation < NoCorrelationLimit;

    internal double AnimalCm2 => CrossSectionCm2 ?? Math.Pow(MassGrams, 0.699);
}
