using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Geography;

/// <summary>Cuts outlines down to what a map shows.</summary>
internal static class Clipping
{
    /// <summary>The parts of a line that are inside, each with the point before and after it.</summary>
    public static IEnumerable<Place[]> Stretches(Place[] line, Predicate<Place> isInside)
    {
        for (var first = Array.FindIndex(line, isInside); first >= 0;)
        {
            var end = Array.FindIndex(line, first, point => !isInside(point));
            yield return line[Math.Max(0, first - 1)..(end < 0 ? line.Length : end + 1)];
            first = end < 0 ? -1 : Array.FindIndex(line, end, isInside);
        }
    }

    /// <summary>The part of a ring that lies in a box, by Sutherland and Hodgman's method.</summary>
    public static Place[] Ring(Place[] ring, Place southWest, Place northEast)
    {
        Func<Place, double>[] depths =
        [
            point => point.Latitude - southWest.Latitude,
            point => northEast.Latitude - point.Latitude,
            point => point.Longitude - southWest.Longitude,
            point => northEast.Longitude - point.Longitude,
        ];
        return depths.Aggregate(ring, Inside);
    }

    /// <param name="depthOf">How far a point lies within one edge of the box.</param>
    private static Place[] Inside(Place[] ring, Func<Place, double> depthOf)
    {
        List<Place> kept = [];
        for (var index = 0; index < ring.Length; index++)
        {
            var from = ring[index];
            var to = ring[(index + 1) % ring.Length];
            var (here, there) = (depthOf(from), depthOf(to));
            if (here >= 0)
            {
                kept.Add(from);
            }

            if (here >= 0 != there >= 0)
            {
                var share = here / (here - there);
                kept.Add(new(double.Lerp(from.Latitude, to.Latitude, share), double.Lerp(from.Longitude, to.Longitude, share)));
            }
        }

        return [.. kept];
    }
}
