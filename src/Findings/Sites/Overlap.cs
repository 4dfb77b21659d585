using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;

namespace Roostcount.Findings.Sites;

/// <summary>One place that two radars have as a site in one season.</summary>
/// <param name="Kept">The one with more birds, since a radar errs mostly by missing them.</param>
/// <param name="Repeat">The other, which a sum that counts each roost once leaves out.</param>
internal sealed record Overlap(SiteTotal Kept, SiteTotal Repeat, double DistanceKm)
{
    private const double SamePlaceKm = 12;

    /// <summary>Whether their frames, which are squares, can share any ground.</summary>
    public static bool MayOverlap(string station, string other)
    {
        var far = StationTable.Get(other);
        var (east, north) = StationTable.Get(station).Project(far.Latitude, far.Longitude);
        return station != other && Math.Max(Math.Abs(east), Math.Abs(north)) < 2 * Frame.HalfWidthMetres;
    }

    /// <summary>Sites of different stations and the same season that are near, and each the other's nearest.</summary>
    public static List<Overlap> Among(IEnumerable<SiteTotal> sites)
    {
        var surveys = sites
            .Where(site => site is { Site: not null, Estimate: > 0 })
            .GroupBy(site => (site.Station, site.Season))
            .ToList();
        return
        [
            .. from season in surveys.GroupBy(survey => survey.Key.Season).OrderBy(season => season.Key, StringComparer.Ordinal)
            from one in season
            from other in season
            where string.CompareOrdinal(one.Key.Station, other.Key.Station) < 0 && MayOverlap(one.Key.Station, other.Key.Station)
            let near = (
                from site in one
                from twin in other
                let km = Kilometres(site, twin)
                where km <= SamePlaceKm
                select (site, twin, km)
            ).ToList()
            from pair in near
            where !near.Exists(rival => (rival.site == pair.site || rival.twin == pair.twin) && rival.km < pair.km)
            select pair.site.Estimate >= pair.twin.Estimate
                ? new Overlap(pair.site, pair.twin, pair.km)
                : new Overlap(pair.twin, pair.site, pair.km),
        ];
    }

    private static double Kilometres(SiteTotal one, SiteTotal other) => one.Place!.Value.KmTo(other.Place!.Value);
}

internal sealed record Overlaps(IReadOnlyList<Overlap> Sites, IReadOnlyList<SumBothWays> Sums)
{
    /// <summary>The sum of all that was asked for, both ways, in a sentence.</summary>
    public string Summary =>
        Sums switch
        {
            [] or [.., { Sum.Stations.Count: 1 }] => "One station cannot count a roost twice.",
            [.., { Sum.Estimate: null }] => "Not every season has an estimate yet, so the sum cannot be given either way.",
            [.., { EstimateOnce: null }] =>
                "Some counts came without tracks, so it cannot be told how many birds two radars both count.",
            [.., var all] =>
                $"The stations add up to {all.Sum.Estimate:N0} bird-days. With each roost that two radars see counted once, they hold {all.EstimateOnce:N0}"
                    + (all.LowerOnce is null ? "" : $" ({all.LowerOnce:N0} to {all.UpperOnce:N0})")
                    + (all.Sum.Provisional ? ". Both are provisional." : "."),
        };
}
