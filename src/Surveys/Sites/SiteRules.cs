using System.Text.RegularExpressions;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;

namespace Roostcount.Surveys.Sites;

/// <summary>What can be wrong with a site's name or place. Each fault is a sentence that says what to change.</summary>
internal static partial class SiteRules
{
    /// <summary>A radar cannot tell roosts apart that are nearer than this. It also keeps the ids of named sites apart.</summary>
    public const double SamePlaceKm = 2;

    private const int LongestName = 100;
    private const int MostLatitude = 90;
    private const int MostLongitude = 180;

    /// <summary>On one line, and with one spelling of each letter.</summary>
    public static string Tidy(string name) => Spaces().Replace(name, " ").Trim().Normalize();

    /// <param name="own">The site that is to have it, if that exists already.</param>
    public static string? FaultOfName(string name, IEnumerable<Site> named, Site? own = null)
    {
        if (name.Length is 0 or > LongestName || Steering().IsMatch(name))
        {
            return $"A name is one line of 1 to {LongestName} characters.";
        }

        if (IdShape().IsMatch(name))
        {
            return $"The name “{name}” looks like a site's id. Choose another.";
        }

        return named.FirstOrDefault(site => site.Id != own?.Id && OwnedSites.IsSame(site.Name, name)) is { } other
            ? $"The name “{name}” is already that of the site at {other.Place}. Choose another."
            : null;
    }

    public static string? FaultOfPlace(string name, Place place)
    {
        if (IsSeen(place))
        {
            return null;
        }

        var swapped = new Place(place.Longitude, place.Latitude);
        if (IsSeen(swapped))
        {
            return $"“{name}” has its latitude and longitude swapped. Its latitude must be {swapped.Latitude:0.####}, and its longitude {swapped.Longitude:0.####}.";
        }

        var western = place with { Longitude = -place.Longitude };
        if (place.Longitude > 0 && IsSeen(western))
        {
            return $"No station sees “{name}” at {place}. A longitude west of Greenwich is negative, as in {western}.";
        }

        if (!IsOnEarth(place))
        {
            return $"“{name}” is at {place}, which is not a latitude and a longitude in degrees.";
        }

        var nearest = StationTable.All.MinBy(place.KmFrom)!;
        return $"No station sees “{name}” at {place}. The nearest is {nearest.Id}, {place.KmFrom(nearest):N0} km away, "
            + $"and a station sees {Frame.HalfWidthMetres / 1000} km to each side. Correct the place, or leave it out.";
    }

    public static string? FaultOfTwin(string name, Place place, IEnumerable<Site> named) =>
        named.FirstOrDefault(site => site.Place.KmTo(place) < SamePlaceKm) is { } twin
            ? $"“{name}” and {twin.Called} are two names for one place: they lie {twin.Place.KmTo(place):0.0} km apart, "
                + $"and a radar needs {SamePlaceKm} km to tell roosts apart. Keep one."
            : null;

    public static bool IsOnEarth(Place place) => Math.Abs(place.Latitude) <= MostLatitude && Math.Abs(place.Longitude) <= MostLongitude;

    private static bool IsSeen(Place place) => IsOnEarth(place) && StationTable.All.Any(place.IsSeenBy);

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069]")]
    private static partial Regex Steering();

    [GeneratedRegex(@"^([A-Z]{4}-)?[0-9]+\.[0-9]{2}[NS]-[0-9]+\.[0-9]{2}[EW]$", RegexOptions.IgnoreCase)]
    private static partial Regex IdShape();
}
