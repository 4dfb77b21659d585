namespace Roostcount.Tracking.Tracks;

/// <summary>A Kalman filter on one ring: the centre wanders, and the radius grows steadily.</summary>
internal readonly record struct RingFilter(DateTimeOffset Time, Circle Mean, double CentreVariance, double RadiusVariance)
{
    private const double DriftSpreadMetresPerSecond = 5;
    private const double GrowthSpreadMetresPerSecond = 4;

    public static RingFilter Start(DateTimeOffset time, Circle seen) => new(time, seen, Noise(seen), Noise(seen));

    public RingFilter Predict(DateTimeOffset time, double growthMetresPerSecond)
    {
        var seconds = (time - Time).TotalSeconds;
        return new(
            time,
            Mean with
            {
                RadiusMetres = Mean.RadiusMetres + growthMetresPerSecond * seconds,
            },
            CentreVariance + Square(DriftSpreadMetresPerSecond * seconds),
            RadiusVariance + Square(GrowthSpreadMetresPerSecond * seconds)
        );
    }

    /// <summary>The squared Mahalanobis distance of a ring, with three degrees of freedom.</summary>
    public double Surprise(Circle seen) =>
        Square(Mean.DistanceTo(seen)) / (CentreVariance + Noise(Mean))
        + Square(seen.RadiusMetres - Mean.RadiusMetres) / (RadiusVariance + Math.Min(Noise(Mean), Noise(seen)));

    public RingFilter Update(Circle seen)
    {
        var centreGain = CentreVariance / (CentreVariance + Noise(Mean));
        var radiusGain = RadiusVariance / (RadiusVariance + Noise(Mean));
        var mean = Mean.Towards(seen, centreGain) with { RadiusMetres = Mean.Towards(seen, radiusGain).RadiusMetres };
        return new(Time, mean, CentreVariance * (1 - centreGain), RadiusVariance * (1 - radiusGain));
    }

    /// <summary>How far off the detector places a ring: further for a large one, of which often just an arc shows.</summary>
    public static double ErrorMetres(Circle circle) => 800 + 0.15 * circle.RadiusMetres;

    private static double Noise(Circle circle) => Square(ErrorMetres(circle));

    private static double Square(double value) => value * value;
}
