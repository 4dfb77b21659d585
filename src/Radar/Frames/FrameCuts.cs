using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Frames;

/// <summary>The cuts that a frame is made from.</summary>
internal sealed record FrameCuts(Cut Low, Cut? Doppler, Cut? Upper)
{
    private const double LowDegrees = 0.5;
    private const double SameAngleDegrees = 0.15;
    private const double NextTiltDegrees = 0.3;

    public IEnumerable<Cut> All => new[] { Low, Doppler, Upper }.OfType<Cut>().Distinct();

    /// <summary>The tilt nearest 0.5° and the next above it: each from the first cut at that angle that has the moment.</summary>
    public static FrameCuts? Choose(IReadOnlyList<Cut> cuts)
    {
        var reflecting = cuts.Where(cut => cut.HasReflectivity).ToList();
        if (Nearest(reflecting, LowDegrees) is not { } low)
        {
            return null;
        }

        return new(
            low,
            Nearest(
                [
                    .. cuts.Where(cut =>
                        cut.HasVelocity && Math.Abs(cut.ElevationDegrees - low.ElevationDegrees) < NextTiltDegrees
                    ),
                ],
                low.ElevationDegrees
            ),
            Nearest(
                [.. reflecting.Where(cut => cut.ElevationDegrees > low.ElevationDegrees + NextTiltDegrees)],
                low.ElevationDegrees
            )
        );
    }

    private static Cut? Nearest(List<Cut> cuts, double degrees)
    {
        if (cuts.Count == 0)
        {
            return null;
        }

        var angle = cuts.MinBy(cut => Math.Abs(cut.ElevationDegrees - degrees)).ElevationDegrees;
        return cuts.First(cut => Math.Abs(cut.ElevationDegrees - angle) <= SameAngleDegrees);
    }
}
