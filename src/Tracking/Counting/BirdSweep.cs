using Roostcount.Radar.Volumes;

namespace Roostcount.Tracking.Counting;

/// <summary>A sweep's reflectivity with the rain taken out: all that counting needs of it.</summary>
public sealed record BirdSweep(
    Cut Cut,
    double BeamElevationDegrees,
    double RaySpacingDegrees,
    GateLayout Layout,
    float[] AzimuthsDegrees,
    byte[][] Rays
)
{
    // ρhv is coded in steps of 1/300, so 0.95 itself occurs and must not be lost to rounding.
    private const double Rounding = 1e-6;

    internal static BirdSweep From(Sweep sweep, Moment reflectivity, double maxCorrelation)
    {
        var layout = reflectivity.Layout;
        var rays = new byte[sweep.AzimuthsDegrees.Length][];
        for (var ray = 0; ray < rays.Length; ray++)
        {
            rays[ray] = reflectivity.Ray(ray).ToArray();
        }

        if (sweep[Moments.Correlation] is { } correlation)
        {
            var theirs = correlation.Layout;
            var rainCode = Math.Max(
                GateLayout.FirstValidCode,
                (int)Math.Ceiling((maxCorrelation - Rounding) * theirs.Scale + theirs.Offset)
            );
            var theirGate = Enumerable
                .Range(0, rays.Max(ray => ray.Length) / layout.WordBytes)
                .Select(gate => theirs.GateAt(layout.RangeMetres(gate)))
                .ToArray();
            for (var ray = 0; ray < rays.Length; ray++)
            {
                var codes = correlation.Ray(ray);
                var kept = rays[ray];
                var shift = layout.WordBytes - 1;
                for (var at = 0; at < kept.Length; at++)
                {
                    kept[at] &= (byte)((theirs.Code(codes, theirGate[at >> shift]) - rainCode) >> 31);
                }
            }
        }

        return new(sweep.Cut, sweep.BeamElevationDegrees, sweep.RaySpacingDegrees, layout, sweep.AzimuthsDegrees.ToArray(), rays);
    }
}
