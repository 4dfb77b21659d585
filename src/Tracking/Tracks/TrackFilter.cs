using Roostcount.Radar.Frames;

namespace Roostcount.Tracking.Tracks;

/// <summary>Marks the tracks that should not count: rain, wind farms, and repeats of a stronger track.</summary>
public static class TrackFilter
{
    /// <summary>The tracks, strongest first. A lone faint ring is left out altogether.</summary>
    public static IReadOnlyList<Track> Apply(
        IEnumerable<Track> tracks,
        IReadOnlyDictionary<DateTimeOffset, Frame> frames,
        List<Circle> turbines,
        TrackingSettings settings,
        double minScore
    )
    {
        List<Track> marked = [];
        foreach (
            var track in tracks.Where(track => track.Scores.Sum() >= minScore).OrderByDescending(track => track.Scores.Sum())
        )
        {
            DropReason? reason =
                track.Boxes.Take(3).Any(box => IsRain(frames[box.Time], box.Circle, settings.RainCorrelation)) ? DropReason.Rain
                : turbines.Exists(turbine => turbine.DistanceTo(track.Boxes[0].Circle) <= track.Boxes[0].Circle.RadiusMetres)
                    ? DropReason.WindFarm
                : marked.Exists(stronger => stronger.Dropped is null && track.Repeats(stronger)) ? DropReason.Overlap
                : null;
            marked.Add(track with { Dropped = reason });
        }

        return marked;
    }

    private static bool IsRain(Frame frame, Circle circle, double correlation)
    {
        if (frame.Correlation is not { } pixels)
        {
            return false;
        }

        var (left, right) = (
            Pixel(Frame.Column(circle.XMetres - circle.RadiusMetres)),
            Pixel(Frame.Column(circle.XMetres + circle.RadiusMetres))
        );
        var threshold = correlation / PixelScale.Correlation.Highest * 255;
        int valid = 0,
            rain = 0;
        for (
            var row = Pixel(Frame.Row(circle.YMetres + circle.RadiusMetres));
            row <= Pixel(Frame.Row(circle.YMetres - circle.RadiusMetres));
            row++
        )
        {
            foreach (var pixel in pixels.AsSpan(row * Frame.Size + left, right - left + 1))
            {
                valid += pixel > 0 ? 1 : 0;
                rain += pixel > threshold ? 1 : 0;
            }
        }

        return 2 * rain > valid;

        static int Pixel(double position) => (int)Math.Clamp(position, 0, Frame.Size - 1);
    }
}
