using System.Collections.Concurrent;

namespace Roostcount.Radar.Stations;

/// <summary>A radar site. Latitude and longitude are in degrees, north and east positive.</summary>
public sealed record Station(string Id, double Latitude, double Longitude, double GroundMetres, string TimeZoneId)
{
    private const double EarthRadiusMetres = 6_371_000;

    // .NET does not remember a zone that it failed to find, and would search the machine again each time.
    private static readonly ConcurrentDictionary<string, TimeZoneInfo?> ZonesById = new();

    /// <summary>The machine's own zone where it has one, which loads faster, and else the one that the program carries.</summary>
    /// <exception cref="RadarException">No zone has the id <see cref="TimeZoneId"/>.</exception>
    public TimeZoneInfo TimeZone => ZonesById.GetOrAdd(TimeZoneId, FindZone) ?? throw UnknownZone();

    public DateTimeOffset LocalTime(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, TimeZone);

    public DateOnly LocalDate(DateTimeOffset time) => DateOnly.FromDateTime(LocalTime(time).DateTime);

    /// <summary>Where a place east and north of the radar lies, by the azimuthal equidistant projection.</summary>
    public (double Latitude, double Longitude) Locate(double xMetres, double yMetres)
    {
        var (sinArc, cosArc) = Math.SinCos(double.Hypot(xMetres, yMetres) / EarthRadiusMetres);
        var (sinBearing, cosBearing) = Math.SinCos(Math.Atan2(xMetres, yMetres));
        var (sinHere, cosHere) = Math.SinCos(double.DegreesToRadians(Latitude));
        var sinThere = sinHere * cosArc + cosHere * sinArc * cosBearing;
        var east = Math.Atan2(sinBearing * sinArc * cosHere, cosArc - sinHere * sinThere);
        return (double.RadiansToDegrees(Math.Asin(sinThere)), Longitude + double.RadiansToDegrees(east));
    }

    /// <summary>The inverse of <see cref="Locate"/>.</summary>
    public (double XMetres, double YMetres) Project(double latitude, double longitude)
    {
        var (sinHere, cosHere) = Math.SinCos(double.DegreesToRadians(Latitude));
        var (sinThere, cosThere) = Math.SinCos(double.DegreesToRadians(latitude));
        var (sinEast, cosEast) = Math.SinCos(double.DegreesToRadians(longitude - Longitude));
        var arc = Math.Acos(Math.Clamp(sinHere * sinThere + cosHere * cosThere * cosEast, -1, 1));
        var bearing = Math.Atan2(cosThere * sinEast, cosHere * sinThere - sinHere * cosThere * cosEast);
        return (EarthRadiusMetres * arc * Math.Sin(bearing), EarthRadiusMetres * arc * Math.Cos(bearing));
    }

    private static TimeZoneInfo? FindZone(string id) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : CarriedZones.Find(id);

    private RadarException UnknownZone() =>
        new($"There is no time zone '{TimeZoneId}' for {Id}. Give an IANA name, such as America/New_York.");
}
