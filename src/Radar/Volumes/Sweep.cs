namespace Roostcount.Radar.Volumes;

/// <summary>One turn of the antenna, as planned or as found.</summary>
/// <param name="Number">Its place in the volume, from 1.</param>
/// <param name="ElevationDegrees">The target angle, where the file gives one; else the measured angle.</param>
public readonly record struct Cut(int Number, double ElevationDegrees, bool HasReflectivity, bool HasVelocity);

/// <summary>The data of one cut.</summary>
public sealed class Sweep(
    Cut cut,
    float[] azimuthsDegrees,
    double raySpacingDegrees,
    IReadOnlyDictionary<Moments, Moment> moments
)
{
    public Cut Cut => cut;

    /// <summary>Each ray's direction, clockwise from north, from 0 up to 360.</summary>
    public ReadOnlySpan<float> AzimuthsDegrees => azimuthsDegrees;

    public double RaySpacingDegrees => raySpacingDegrees;

    /// <summary>The measured angle, which is what places a gate.</summary>
    public double BeamElevationDegrees { get; init; } = cut.ElevationDegrees;

    /// <summary>The turn was recorded to its end, with no large gap.</summary>
    public bool IsWhole { get; init; } = true;

    public Moment? this[Moments kind] => moments.GetValueOrDefault(kind);
}
