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

    /// <summary>The cut that it counts as: its own, unless it is a repeat that stands in for a damaged one.</summary>
    internal Cut Tilt { get; init; } = Cut;

    /// <summary>The directions in which it has no rays.</summary>
    internal Arc[] Gaps { get; init; } = [];

    /// <inheritdoc cref="Sweep.ReachMetres"/>
    internal double ReachMetres { get; init; } = double.PositiveInfinity;

    internal Beam Beam { get; init; } = Beam.Nexrad;

    /// <summary>By ray, the gates that were taken out as rain, and zero for the others. It is empty if none could be.</summary>
    internal byte[][] RainRays { get; init; } = [];

    /// <summary>Only the other rule needs it.</summary>
    internal bool IsSpare { get; init; }

    internal bool IsAbsent => Rays.Length == 0;

    /// <summary>Holds the place of a cut that is lost or not yet read, so that a count cannot pass over it unawares.</summary>
    internal static BirdSweep Absent(Cut cut) =>
        new(cut, cut.ElevationDegrees, 1, new GateLayout(0, 1, 1, 1, 0), [], []) { Gaps = [Arc.FullTurn] };

    internal static BirdSweep From(Sweep sweep, Moment reflectivity, Beam beam, CountingSettings settings)
    {
        var counted = sweep.Turn.Rays;
        var azimuths = Array.ConvertAll(counted, ray => sweep.AzimuthsDegrees[ray]);
        var rays = Array.ConvertAll(counted, ray => reflectivity.Ray(ray).ToArray());
        var rain = settings.MasksRain && sweep[Moments.Correlation] is { } correlation && rays.Length > 0
            ? TakeOutRain(rays, counted, reflectivity.Layout, correlation, settings.MaxCorrelation)
            : [];
        return new(sweep.Cut, sweep.BeamElevationDegrees, sweep.RaySpacingDegrees, reflectivity.Layout, azimuths, rays)
        {
            Gaps = sweep.Turn.Gaps,
            ReachMetres = sweep.ReachMetres,
            Beam = beam,
            RainRays = rain,
        };
    }

    /// <param name="indexes">Each ray's place in the sweep.</param>
    private static byte[][] TakeOutRain(byte[][] rays, int[] indexes, GateLayout layout, Moment correlation, double maxCorrelation)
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
        var bytesToGates = layout.WordBytes - 1;
        var rain = new byte[rays.Length][];
        var taken = new byte[rays.Max(ray => ray.Length)];
        for (var ray = 0; ray < rays.Length; ray++)
        {
            var codes = correlation.Ray(indexes[ray]);
            var kept = rays[ray];
            for (var at = 0; at < kept.Length; at++)
            {
                // All ones below the rain code and zero from it on, with no branch to mispredict.
                var unlessRain = (theirs.Code(codes, theirGate[at >> bytesToGates]) - rainCode) >> 31;
                taken[at] = (byte)(kept[at] & ~unlessRain);
                kept[at] &= (byte)unlessRain;
            }

            var lastByte = taken.AsSpan(0, kept.Length).LastIndexOfAnyExcept((byte)0);
            rain[ray] = lastByte < 0 ? [] : taken[..((lastByte | bytesToGates) + 1)];
        }

        return rain;
    }
}
