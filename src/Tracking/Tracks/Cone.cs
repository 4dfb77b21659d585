namespace Roostcount.Tracking.Tracks;

/// <summary>Where a track's ring is expected at any time. A roost stays at one place and grows at a steady rate.</summary>
internal sealed class Cone(IReadOnlyList<Box> boxes, double growthMetresPerSecond)
{
    /// <summary>The beam is too wide to show a smaller ring.</summary>
    public const double LeastRadiusMetres = 1500;

    // Wind carries a ring, so a circle says less the further away it is in time.
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(10);

    public Circle At(DateTimeOffset time)
    {
        var (mean, weights) = (default(Circle), 0.0);
        foreach (var box in boxes.Where(box => box.Score > 0))
        {
            var since = time - box.Time;
            var grown = box.Circle with { RadiusMetres = box.Circle.RadiusMetres + growthMetresPerSecond * since.TotalSeconds };
            var weight = box.Score!.Value * Math.Exp(-(since.Duration() / Memory));
            weights += weight;
            mean = mean.Towards(grown, weight / weights);
        }

        return mean with { RadiusMetres = Math.Max(LeastRadiusMetres, mean.RadiusMetres) };
    }
}
