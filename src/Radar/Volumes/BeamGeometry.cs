namespace Roostcount.Radar.Volumes;

/// <summary>The beam's path in a standard atmosphere: straight, over an earth of 4/3 the radius.</summary>
public static class BeamGeometry
{
    private const double RadiusMetres = 6_371_000 * 4.0 / 3;

    public static double GroundRangeMetres(double rangeMetres, double elevationDegrees)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(elevationDegrees));
        return RadiusMetres * Math.Atan2(rangeMetres * cos, RadiusMetres + rangeMetres * sin);
    }

    /// <summary>The distance along the beam to the point above a place; infinite if the beam never passes over it.</summary>
    public static double RangeMetres(double groundRangeMetres, double elevationDegrees)
    {
        var arc = groundRangeMetres / RadiusMetres;
        var cos = Math.Cos(double.DegreesToRadians(elevationDegrees) + arc);
        return cos > 0 ? RadiusMetres * Math.Sin(arc) / cos : double.PositiveInfinity;
    }

    /// <summary>The beam's height above the radar, over a place.</summary>
    public static double HeightMetres(double groundRangeMetres, double elevationDegrees)
    {
        var elevation = double.DegreesToRadians(elevationDegrees);
        var cos = Math.Cos(elevation + groundRangeMetres / RadiusMetres);
        return cos > 0 ? RadiusMetres * (Math.Cos(elevation) / cos - 1) : double.PositiveInfinity;
    }
}
