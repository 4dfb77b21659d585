using System.Text.Json.Serialization;

namespace Roostcount.Storage.Model;

/// <param name="Score">Null where the tracker filled a gap or a reviewer drew the circle.</param>
/// <param name="Birds">Null where no radar data was at hand to count it.</param>
public sealed record StoredBox(
    DateTimeOffset Time,
    double XMetres,
    double YMetres,
    double RadiusMetres,
    double? Score,
    double? Birds
)
{
    /// <summary>The scan's sweeps do not cover the circle, so it is left out of its track's count.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsUncovered { get; init; }

    /// <summary>A cheap figure from the low cuts alone, for a box that has not been counted. It only steers the draws.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RoughBirds { get; init; }

    /// <summary>Null where its birds were imported, or counted before version 1.2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredVariants? Variants { get; init; }
}

/// <summary>A circle's birds under other settings than those that it was counted with.</summary>
/// <param name="OtherRule">Null if a tilt that this rule needs is lost, or has not been read.</param>
public sealed record StoredVariants(double? OtherRule, double NoCorrelationLimit, double Limit40Dbz)
{
    /// <summary>That tilt has not been read. A run fetches none for a variant's sake.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AwaitsTilt { get; init; }
}

/// <summary>A track as the detector found it.</summary>
public sealed class DayTrack
{
    public int DayId { get; set; }

    /// <summary>Its number within the day, from 1.</summary>
    public int Number { get; set; }

    public required IReadOnlyList<StoredBox> Boxes { get; set; }

    /// <summary>Rough where its boxes are.</summary>
    public double? Birds { get; set; }

    /// <summary>Why the filter dropped it, or null if it was kept.</summary>
    public string? Dropped { get; set; }
}
