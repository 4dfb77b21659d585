using Roostcount.Radar.Frames;

namespace Roostcount.Tracking;

/// <summary>A ring, placed east and north of the radar.</summary>
public readonly record struct Circle(double XMetres, double YMetres, double RadiusMetres)
{
    public double DistanceTo(Circle other) => double.Hypot(XMetres - other.XMetres, YMetres - other.YMetres);

    /// <summary>Intersection over union of the squares around the two circles.</summary>
    public double Overlap(Circle other) => SharedArea(other) / (SquareArea() + other.SquareArea() - SharedArea(other));

    /// <summary>The share of the smaller square that lies inside the larger.</summary>
    public double Containment(Circle other) => SharedArea(other) / Math.Min(SquareArea(), other.SquareArea());

    public Circle Towards(Circle other, double share) =>
        new(
            double.Lerp(XMetres, other.XMetres, share),
            double.Lerp(YMetres, other.YMetres, share),
            double.Lerp(RadiusMetres, other.RadiusMetres, share)
        );

    public Circle Rounded() => new(Math.Round(XMetres), Math.Round(YMetres), Math.Round(RadiusMetres));

    /// <summary>False too if any part is not a number.</summary>
    public bool IsOnFrame() =>
        Math.Abs(XMetres) <= Frame.HalfWidthMetres
        && Math.Abs(YMetres) <= Frame.HalfWidthMetres
        && RadiusMetres is > 0 and <= Frame.HalfWidthMetres;

    private double SquareArea() => 4 * RadiusMetres * RadiusMetres;

    private double SharedArea(Circle other)
    {
        var (reach, narrowest) = (RadiusMetres + other.RadiusMetres, 2 * Math.Min(RadiusMetres, other.RadiusMetres));
        return Math.Clamp(reach - Math.Abs(XMetres - other.XMetres), 0, narrowest)
            * Math.Clamp(reach - Math.Abs(YMetres - other.YMetres), 0, narrowest);
    }
}
