using Microsoft.EntityFrameworkCore;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Findings.Sites;

/// <summary>Reads a station's sites. New ones are founded and stored when they are first asked for, from all that is known then.</summary>
internal sealed class SiteBook(Ledger ledger)
{
    /// <summary>Gives the sites to a query, in the transaction in which they were read.</summary>
    public T Read<T>(string station, Func<RoostContext, StationSites, T> query)
    {
        T result = default!;
        var needsNewSites = ledger.Read(db =>
        {
            var (sites, founded) = Load(db, station);
            if (founded.Count == 0)
            {
                result = query(db, sites);
            }

            return founded.Count > 0;
        });
        if (!needsNewSites)
        {
            return result;
        }

        // Loaded again under the write lock, since another process may have founded them meanwhile.
        return ledger.WriteWithoutRules(db =>
        {
            var (sites, founded) = Load(db, station);
            db.Sites.AddRange(founded);
            return query(db, sites);
        });
    }

    /// <summary>The station's sites, and those among them that are not stored yet.</summary>
    private (StationSites Sites, List<RoostSite> Founded) Load(RoostContext db, string station)
    {
        db.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
        var map = SiteMap.Load(db, station);
        var rules = ledger.Rules(db);
        var surveys = new Selection([station]).From(db);
        var days = surveys.ToDictionary(survey => survey.Season, survey => PlacedDay.Load(db, survey, rules));
        var founded = map.AddNewSites([.. days.Values.SelectMany(season => season)]);
        return (new(map, days), founded);
    }
}
