using Roostcount.Radar.Stations;

namespace Roostcount.Radar.Sun;

public enum SunEvent
{
    Sunrise,
    Sunset,
}

/// <summary>Sunrise and sunset, from the Astronomical Almanac's low-precision position of the sun.</summary>
public static class SunTimes
{
    // The upper limb at -0°34′ puts the centre another 16′ lower.
    private const double CentreAltitudeDegrees = -50.0 / 60;
    private static readonly DateTimeOffset J2000 = new(2000, 1, 1, 12, 0, 0, TimeSpan.Zero);

    /// <summary>The event on the station's local date, in UTC. Where the sun stays up or down, its nearest approach.</summary>
    public static DateTimeOffset Of(SunEvent sunEvent, Station station, DateOnly date)
    {
        var side = sunEvent == SunEvent.Sunrise ? -1 : 1;
        var latitude = double.DegreesToRadians(station.Latitude);
        var meanNoon = new DateTimeOffset(date, new TimeOnly(12, 0), TimeSpan.Zero).AddHours(-station.Longitude / 15);
        var time = meanNoon;
        for (var pass = 0; pass < 3; pass++)
        {
            var (declination, aheadDegrees) = Position(time);
            var cosHourAngle =
                (Math.Sin(double.DegreesToRadians(CentreAltitudeDegrees)) - Math.Sin(latitude) * Math.Sin(declination))
                / (Math.Cos(latitude) * Math.Cos(declination));
            var hourAngleDegrees = double.RadiansToDegrees(Math.Acos(Math.Clamp(cosHourAngle, -1, 1)));
            time = meanNoon.AddHours((side * hourAngleDegrees - aheadDegrees) / 15);
        }

        return DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds());
    }

    private static (double DeclinationRadians, double EquationOfTimeDegrees) Position(DateTimeOffset time)
    {
        var days = (time - J2000).TotalDays;
        var meanLongitude = 280.460 + 0.9856474 * days;
        var anomaly = double.DegreesToRadians(357.528 + 0.9856003 * days);
        var longitude = double.DegreesToRadians(meanLongitude + 1.915 * Math.Sin(anomaly) + 0.020 * Math.Sin(2 * anomaly));
        var obliquity = double.DegreesToRadians(23.439 - 0.0000004 * days);
        var rightAscension = double.RadiansToDegrees(Math.Atan2(Math.Cos(obliquity) * Math.Sin(longitude), Math.Cos(longitude)));
        return (Math.Asin(Math.Sin(obliquity) * Math.Sin(longitude)), Math.IEEERemainder(meanLongitude - rightAscension, 360));
    }
}
