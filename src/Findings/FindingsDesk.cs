using Roostcount.Findings.Seasons;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Studies;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Findings;

/// <summary>Sites, timing and trends, each from the surveys' own samples. See docs/findings.md.</summary>
internal sealed class FindingsDesk(
    Ledger ledger,
    SurveyTotals surveyTotals,
    SurveyReports reports,
    StudyQueries studies,
    MeasurementSettings settings,
    TimeProvider clock
)
{
    public List<SiteTotal> Sites(Selection selection) =>
        [.. SitesBySeason(Known(selection)).Values.SelectMany(season => season.Rows)];

    /// <summary>One site's share of each season, at each station that sees it.</summary>
    public List<SiteTotal> TotalsOf(SiteStory story) =>
        story.Stations.Count == 0 ? [] : Sites(new([.. story.Stations.Select(own => own.Station)])).FindAll(row => row.Site == story.Site.Id);

    /// <param name="known">Sites that are already at hand, to save reading them again.</param>
    public Overlaps Overlaps(Selection selection, Dictionary<(string Station, string Season), SeasonSites>? known = null)
    {
        var totals = surveyTotals.All(Known(selection));
        var sites = SitesOfNeighbours(selection, totals, known);
        var overlaps = Overlap.Among(sites.Values.SelectMany(season => season?.Rows ?? []));
        return new(overlaps, [.. reports.Sums(selection).Select(sum => SumBothWays.Of(sum, totals, sites, overlaps))]);
    }

    public List<SeasonTiming> Timing(Selection selection) =>
        ledger.Read(db => SeasonFacts.Load(db, surveyTotals, selection.RequireKnown(db)).Select(SeasonTiming.Of).ToList());

    /// <summary>A row for each station, and last one for all of them, or for the study.</summary>
    public List<Trend> Trends(Selection selection) =>
        selection.Study is null ? Trend.Of(Seasons(selection)) : Trends(Answer(selection), Seasons(selection));

    /// <param name="seasons">The study's.</param>
    public List<Trend> Trends(StudyAnswer answer, List<(SeasonTiming Timing, SeasonTraits Traits)> seasons) =>
        [.. Trend.OfStations(seasons), answer.Trend with { Warnings = Warnings(answer.Status.Name) }];

    public List<(SeasonTiming Timing, SeasonTraits Traits)> Seasons(Selection selection) =>
        ledger.Read(db =>
        {
            var rules = ledger.Rules(db);
            return SeasonFacts
                .Load(db, surveyTotals, selection.RequireKnown(db))
                .Select(season => (SeasonTiming.Of(season), SeasonTraits.Load(db, season.State.Survey, season.State.Days, rules)))
                .ToList();
        });

    /// <exception cref="ReviewException">The selection names no study, or only some of its stations or seasons.</exception>
    public StudyAnswer Answer(Selection selection)
    {
        Require.That(selection.Study is not null, "Name the study, as with --study. `roostcount study list` lists them.");
        Require.That(
            (selection with { Study = null }).IsEverything,
            "A study's years, timing and trends are of all its stations and seasons. Name the study alone."
        );
        return ledger.Read(db => new StudyAnswer(studies.Of(db, StudyMember.StudyNamed(db, selection.Study!)), settings.Confidence));
    }

    /// <summary>That of the selection's study. If it names none, those of all the studies that hold any of its seasons.</summary>
    public List<StudyAnswer> Answers(Selection selection)
    {
        if (selection.Study is not null)
        {
            return [Answer(selection)];
        }

        var holding = ledger.Read(db =>
            db.Studies.OrderBy(study => study.Id)
                .ToList()
                .FindAll(study => StudyMember.Of(db, study).Exists(member => selection.Allows(member.Row.Station, member.Season)))
        );
        return holding.ConvertAll(study => Answer(new() { Study = study.Name }));
    }

    /// <summary>A study's years with each roost that two radars see counted once. Null if some counts came without tracks.</summary>
    public List<StudyYearTotal>? CountedOnce(StudyAnswer answer, Dictionary<(string Station, string Season), SeasonSites>? known = null)
    {
        var parts = answer.Parts.FindAll(part => part.Estimate > 0);
        var sites = SitesOfNeighbours(new() { Study = answer.Status.Name }, parts, known);
        if (sites.Values.Any(season => season is not { Rows.Count: > 1 }))
        {
            return null;
        }

        var repeats = Overlap.Among(sites.Values.SelectMany(season => season!.Rows)).Select(overlap => overlap.Repeat).Distinct();
        return answer.CountedOnce(repeats.AggregateBy(site => (site.Station, site.Season), 0.0, (birds, site) => birds + site.Estimate!.Value).ToDictionary());
    }

    /// <inheritdoc cref="StudyWarnings"/>
    public List<string> Warnings(string study) =>
        ledger.Read(db => StudyWarnings.Of(db, StudyMember.Of(db, StudyMember.StudyNamed(db, study)), ledger.Rules(db)));

    /// <summary>By station, then by time. One station is held in memory at a time.</summary>
    public Dictionary<(string Station, string Season), SeasonSites> SitesBySeason(Selection selection) =>
        StationsOf(selection)
            .SelectMany(station =>
                ledger.Read(db =>
                {
                    var nights = StationNights.Load(db, station, ledger.Rules(db).Today.Window.Event, clock);
                    return new StationSites(nights).Of(SeasonFacts.Load(db, surveyTotals, selection with { Stations = [station] }));
                })
            )
            .ToDictionary(season => (season.Rows[0].Station, season.Rows[0].Season));

    /// <summary>The sites of those seasons that another station of the same season may overlap; null for one without tracks.</summary>
    private Dictionary<(string Station, string Season), SeasonSites?> SitesOfNeighbours(
        Selection selection,
        List<SurveyTotal> totals,
        Dictionary<(string Station, string Season), SeasonSites>? known
    )
    {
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
        return neighbours.Select(total => (total.Station, total.Season)).ToDictionary(key => key, placed.GetValueOrDefault);
    }

    private List<string> StationsOf(Selection selection) =>
        [.. ledger.Read(selection.From).Select(survey => survey.Station).Distinct()];

    private Selection Known(Selection selection) => ledger.Read(selection.RequireKnown);
}
