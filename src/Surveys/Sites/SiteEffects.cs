using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage;

namespace Roostcount.Surveys.Sites;

/// <summary>What a change did to other sites, so that no roost goes to another site in silence.</summary>
internal static class SiteEffects
{
    private const int MostLines = 20;

    public static List<string> Of(RoostContext db, IEnumerable<string> stations, OwnedSites before, OwnedSites after)
    {
        var lines = stations.SelectMany(station => At(SiteMap.Load(db, station, before), SiteMap.Load(db, station, after), PlacedDay.Load(db, station))).ToList();
        return lines.Count <= MostLines ? lines : [.. lines[..MostLines], $"And {lines.Count - MostLines} more such changes."];
    }

    /// <summary>The stations with days that see any of these places.</summary>
    public static List<string> StationsSeeing(RoostContext db, IReadOnlyCollection<Place> places) =>
        [
            .. db.Surveys.Where(survey => survey.Absence == null)
                .Select(survey => survey.Station)
                .Distinct()
                .AsEnumerable()
                .Where(station => places.Any(place => place.IsSeenBy(StationTable.Get(station))))
                .Order(StringComparer.Ordinal),
        ];

    private static IEnumerable<string> At(SiteMap before, SiteMap after, List<PlacedDay> days)
    {
        var remaining = after.Sites.Select(site => site.Id).ToHashSet();
        var moves =
            from roost in days.SelectMany(day => day.Roosts)
            let move = (From: before.SiteOf(roost), To: after.SiteOf(roost))
            where move.From is not null && move.To is not null && move.From.Id != move.To.Id
            group roost by move into alike
            orderby alike.Count() descending
            select (alike.Key.From, alike.Key.To, Roosts: Vocabulary.Count(alike.Count(), "roost"));
        foreach (var (from, to, roosts) in moves)
        {
            var takes = $"At {after.Station.Id}, {to.Called} takes {roosts} from {from.Called}, {from.Place.KmTo(to.Place):0.0} km away";
            yield return !remaining.Contains(from.Id) ? $"{takes}."
                : from.Name is null ? $"{takes}, which stays a site. Name that too, and each roost goes to the nearer."
                : $"{takes}, which keeps those that start nearer to it.";
        }
    }
}
