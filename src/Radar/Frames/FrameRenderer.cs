using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Frames;

/// <summary>Draws a volume as a frame, each pixel taking the nearest gate by ground range.</summary>
public static class FrameRenderer
{
    private const int AzimuthSteps = 7200;
    private const double RangeStepMetres = 25;
    private const double HighestLowTiltDegrees = 2;

    // Where each pixel lies is the same for every scan; only two short tables depend on the sweep.
    private static readonly (int Index, int Range)[][] PixelsByAzimuth = PlacePixels();
    private static readonly int RangeSteps = RangeStep(Frame.XMetres(0.5), Frame.YMetres(0.5)) + 1;

    /// <summary>What a frame needs. The range also covers counting a ring at the frame's edge.</summary>
    public static VolumeRequest Request { get; } =
        new(cuts => FrameCuts.Choose(cuts)?.All ?? [], Moments.Reflectivity | Moments.Velocity | Moments.Correlation, 300_000);

    /// <exception cref="UnreadableScanException">The volume has no low sweep of reflectivity.</exception>
    public static Frame Render(Volume volume)
    {
        var cuts = FrameCuts.Choose(volume.RequireUsable())!;
        if (cuts.Low.ElevationDegrees > HighestLowTiltDegrees)
        {
            throw new UnreadableScanException(
                $"Its lowest sweep is at {cuts.Low.ElevationDegrees:0.0}°, which passes over roosts."
            );
        }

        // A Doppler cut that stands in for a damaged one may have no ρhv.
        var correlation = cuts.AtLowAngle(volume).Select(cut => Layer(cut, Moments.Correlation, PixelScale.Correlation));
        return new Frame(
            Layer(cuts.Low, Moments.Reflectivity, PixelScale.Reflectivity) ?? Blank(),
            Layer(cuts.Upper, Moments.Reflectivity, PixelScale.Reflectivity) ?? Blank(),
            Layer(cuts.Doppler, Moments.Velocity, PixelScale.Velocity) ?? Blank(),
            correlation.FirstOrDefault(layer => layer is not null)
        );

        byte[]? Layer(Cut? cut, Moments kind, PixelScale scale) =>
            cut is not null && volume.SweepOf(cut.Value) is var sweep && sweep[kind] is { } moment
                ? Draw(sweep, moment, scale)
                : null;

        static byte[] Blank() => new byte[Frame.Size * Frame.Size];
    }

    private static byte[] Draw(Sweep sweep, Moment moment, PixelScale scale)
    {
        var layout = moment.Layout;
        var rayAt = NearestRays(sweep);
        var pixelOf = scale.PixelsByCode(layout);
        var gateAt = new int[RangeSteps];
        for (var step = 0; step < gateAt.Length; step++)
        {
            gateAt[step] = layout.GateAt(BeamGeometry.RangeMetres((step + 0.5) * RangeStepMetres, sweep.BeamElevationDegrees));
        }

        var pixels = new byte[Frame.Size * Frame.Size];
        for (var azimuth = 0; azimuth < AzimuthSteps; azimuth++)
        {
            if (rayAt[azimuth] < 0)
            {
                continue;
            }

            var ray = moment.Ray(rayAt[azimuth]);
            foreach (var (index, range) in PixelsByAzimuth[azimuth])
            {
                pixels[index] = pixelOf[layout.Code(ray, gateAt[range])];
            }
        }

        return pixels;
    }

    /// <summary>For each step of azimuth its nearest ray, or -1 in a gap.</summary>
    private static int[] NearestRays(Sweep sweep)
    {
        var rays = new int[AzimuthSteps];
        var distances = new double[AzimuthSteps];
        Array.Fill(rays, -1);
        Array.Fill(distances, double.MaxValue);
        var reach = Math.Min(sweep.RaySpacingDegrees, 10) * AzimuthSteps / 360;
        for (var ray = 0; ray < sweep.AzimuthsDegrees.Length; ray++)
        {
            var centre = sweep.AzimuthsDegrees[ray] * AzimuthSteps / 360.0;
            for (var step = (int)Math.Floor(centre - reach); step < centre + reach; step++)
            {
                var (wrapped, distance) = ((step + AzimuthSteps) % AzimuthSteps, Math.Abs(step + 0.5 - centre));
                if (distance < distances[wrapped])
                {
                    (rays[wrapped], distances[wrapped]) = (ray, distance);
                }
            }
        }

        return rays;
    }

    private static (int, int)[][] PlacePixels()
    {
        var places = Enumerable.Range(0, AzimuthSteps).Select(_ => new List<(int, int)>()).ToArray();
        for (var index = 0; index < Frame.Size * Frame.Size; index++)
        {
            var (x, y) = (Frame.XMetres(index % Frame.Size + 0.5), Frame.YMetres(index / Frame.Size + 0.5));
            var turns = (Math.Atan2(x, y) / Math.Tau + 1) % 1;
            places[(int)(turns * AzimuthSteps)].Add((index, RangeStep(x, y)));
        }

        return Array.ConvertAll(places, pixels => pixels.ToArray());
    }

    private static int RangeStep(double xMetres, double yMetres) => (int)(double.Hypot(xMetres, yMetres) / RangeStepMetres);
}
