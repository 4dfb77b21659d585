using Microsoft.EntityFrameworkCore;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Findings.Sites;

/// <summary>Reads a station's sites. New ones are founded and stored when they are first asked for, from all that is known then.</summary>
internal sealed class SiteBook(Ledger ledger)
{
    /// <summary>Gives the sites to a query, in the transaction in which they were read.</summary>
    public T Read<T>(string station, Func<RoostContext, StationSites, T> query)
    {
        var (isDone, result) = ledger.Read(db =>
            Load(db, station) is (var sites, IsGrown: false) ? (true, query(db, sites)) : (false, default)
        );
        return isDone ? result! : ledger.WriteWithoutRules(db => query(db, Load(db, station, stores: true).Sites));
    }

    private (StationSites Sites, bool IsGrown) Load(RoostContext db, string station, bool stores = false)
    {
        db.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
        var (map, rules) = (SiteMap.Load(db, station), ledger.Rules(db));
        var days = new Selection([station])
            .From(db)
            .ToDictionary(survey => survey.Season, survey => PlacedDay.Load(db, survey, rules));
        var founded = map.Found([.. days.Values.SelectMany(season => season)]);
        db.Sites.AddRange(stores ? founded : []);
        return (new(map, days), founded.Count > 0);
    }
}
