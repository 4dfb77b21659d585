using Roostcount.Findings.Seasons;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;

namespace Roostcount.Findings;

/// <summary>Sites, timing and trends, each from the surveys' own samples. See docs/findings.md.</summary>
internal sealed class FindingsDesk(Ledger ledger, SurveyTotals surveyTotals, SurveyReports reports, SiteBook book)
{
    public List<SiteTotal> Sites(Selection selection) =>
        [.. SitesBySeason(Known(selection)).Values.SelectMany(season => season.Rows)];

    public List<SiteMorning> Mornings(string site)
    {
        var station = site.Split('-')[0];
        var survey = ledger.Read(new Selection([station]).From).FirstOrDefault();
        var mornings = survey is null ? null : book.Read(survey.Station, (_, sites) => sites.MorningsAt(site));
        return mornings
            ?? throw new ReviewException(Refusal.NotFound, "There is no such site. `roostcount export sites` lists them.");
    }

    /// <param name="known">Sites that are already at hand, to save reading them again.</param>
    public Overlaps Overlaps(Selection selection, Dictionary<(string Station, string Season), SeasonSites>? known = null)
    {
        var totals = surveyTotals.All(Known(selection));
        var neighbours = totals
            .GroupBy(total => total.Season)
            .SelectMany(season => season.Where(total => season.Any(other => Overlap.MayOverlap(total.Station, other.Station))))
            .ToList();
        var withTracks = ledger.Read(db =>
            db.DaysInTotals()
                .Where(day => day.Tracks.Count > 0 || day.LabellingId != null)
                .Select(day => day.Station)
                .Distinct()
                .ToList()
        );
        List<string> stations = [.. neighbours.Select(total => total.Station).Intersect(withTracks)];
        var placed = known ?? (stations.Count > 0 ? SitesBySeason(selection with { Stations = stations }) : []);
        var sites = neighbours.Select(total => (total.Station, total.Season)).ToDictionary(key => key, placed.GetValueOrDefault);
        var overlaps = Overlap.Among(sites.Values.SelectMany(season => season?.Rows ?? []));
        return new(overlaps, [.. reports.Sums(selection).Select(sum => SumBothWays.Of(sum, totals, sites, overlaps))]);
    }

    public List<SeasonTiming> Timing(Selection selection) =>
        ledger.Read(db =>
            selection.RequireKnown(db).From(db).ConvertAll(survey => SeasonTiming.Of(SeasonFacts.Load(db, surveyTotals, survey)))
        );

    public List<Trend> Trends(Selection selection) => Trend.Of(Seasons(selection));

    public List<(SeasonTiming Timing, SeasonTraits Traits)> Seasons(Selection selection) =>
        ledger.Read(db =>
        {
            var rules = ledger.Rules(db);
            return selection
                .RequireKnown(db)
                .From(db)
                .Select(survey => SeasonFacts.Load(db, surveyTotals, survey))
                .Select(season => (SeasonTiming.Of(season), SeasonTraits.Load(db, season.State, rules)))
                .ToList();
        });

    /// <summary>By station, then by time. One station is held in memory at a time.</summary>
    public Dictionary<(string Station, string Season), SeasonSites> SitesBySeason(Selection selection) =>
        StationsOf(selection)
            .SelectMany(station =>
                book.Read(station, (db, sites) =>
                    (selection with { Stations = [station] })
                        .From(db)
                        .ConvertAll(survey => ((station, survey.Season), sites.Of(SeasonFacts.Load(db, surveyTotals, survey))))
                )
            )
            .ToDictionary();

    /// <summary>Founds and stores any new sites that the stations' tracks call for.</summary>
    public void StoreNewSites(Selection selection) => StationsOf(selection).ForEach(station => book.Read(station, (_, _) => true));

    private List<string> StationsOf(Selection selection) =>
        [.. ledger.Read(selection.From).Select(survey => survey.Station).Distinct()];

    private Selection Known(Selection selection) => ledger.Read(selection.RequireKnown);
}
