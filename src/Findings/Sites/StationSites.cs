using Roostcount.Findings.Seasons;
using Roostcount.Measurement.Estimation;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Sites;

/// <summary>Splits a station's totals among its sites.</summary>
internal sealed class StationSites(StationNights nights)
{
    // A site that rests on one morning gets a note only if it has this share of its season. Many small ones do, and the column tells.
    private const double WorthAWarning = 0.05;

    private readonly Dictionary<string, Site> _sites = nights.Map.Sites.ToDictionary(site => site.Id);
    private readonly List<Survey> _telling = nights.Surveys.FindAll(nights.TellsAbsence);
    private readonly Dictionary<string, (int Used, int Confirmed, int Known)> _seasons = [];

    /// <summary>In the order of the seasons, each with its sites' trends over all of them.</summary>
    public List<SeasonSites> Of(IEnumerable<SeasonFacts> seasons)
    {
        var split = seasons.Select(season => new SplitSeason(season.Total, season.IsCounted.Count(true), Of(season))).ToList();
        var comparable = split.Where(IsComparable).ToLookup(one => Season.NameOf(one.Total.Season));
        var trends = split
            .SelectMany(one => one.Sites.Rows.Select(KeyOf))
            .Distinct()
            .ToDictionary(key => key, key => key.Site is null ? null : TrendOf(key.Site, [.. comparable[key.Kind]]));
        return split.ConvertAll(one => one.Sites with { Rows = one.Sites.Rows.ConvertAll(row => row with { Trend = trends[KeyOf(row)] }) });

        static (string? Site, string Kind) KeyOf(SiteTotal row) => (row.Site, Season.NameOf(row.Season));
    }

    private static SiteTrend? TrendOf(string site, List<SplitSeason> seasons)
    {
        var years =
            from one in seasons
            let birds = one.Sites.Rows.Find(row => row.Site == site && row.DaysSeen > 0)?.Estimate ?? 0
            select ((double)one.Total.FirstDate.Year, birds / one.Mornings);
        return seasons.Count == 0 ? null : SiteTrend.Of([.. years], seasons[0].Total.Confidence);
    }

    private bool IsComparable(SplitSeason one) =>
        one is { Total.Estimate: not null, Mornings: > 0 } && nights.IsOver(one.Total.LastDate) && _telling.Exists(survey => survey.Id == one.Total.SurveyId);

    /// <summary>The largest first, and last the birds that cannot be placed. They add up to the season's total.</summary>
    private SeasonSites Of(SeasonFacts season)
    {
        var total = season.Total;
        var survey = nights.Surveys.Single(one => one.Id == total.SurveyId);
        var days = nights.Days.FindAll(day => day.SurveyId == survey.Id && day.IsCounted);
        var shares = new SiteShares(season.State.Days.Length, ByUnit(season, days), nights.IdOf);
        var listed = _sites.Values.Where(site => site.Name is not null || nights.IsUsed(site, survey)).Select(site => site.Id);
        var isPlaceless = days.TrueForAll(day => day.Found.Count + day.Roosts.Count == 0) && total.Estimate > 0;
        var note = Notes.Join(
            season.WhyNoFigure,
            isPlaceless ? "Its counts came without tracks, so no bird can be placed." : null,
            shares.DaysGuessed > 0
                ? $"On {Vocabulary.Count(shares.DaysGuessed, "screened day")} the birds were not counted by roost, so their split among sites is a guess."
                : null
        );
        var rows = shares.Split(season.Spread.EstimateOf, total.Estimate ?? 0, isPlaceless ? [] : listed).Select(part =>
        {
            var row = Row(total, part.Birds, part.Estimate) with { Note = note };
            if (!_sites.TryGetValue(part.Site, out var site))
            {
                return row;
            }

            var behind = total.Estimate is null ? null : season.Spread.UnitBehind(shares.FactorsOf(id => id == site.Id));
            return Warned(WithSite(row, site, survey), site, behind is { } unit ? season.State.DateOf(unit) : null, total);
        });
        return new([.. rows.OrderBy(row => (row.Site is null, -row.Estimate))], chosen => shares.Estimate(season.Spread.EstimateOf, chosen));
    }

    /// <summary>A morning that a study skips is taken to be like the one that stands for it.</summary>
    private static IEnumerable<(int Unit, PlacedDay Day)> ByUnit(SeasonFacts season, List<PlacedDay> days)
    {
        var own = days.ToDictionary(day => season.State.UnitOf(day.Date));
        var borrowed =
            from standIn in (season.State.Part?.StandIns ?? []).Index()
            where !own.ContainsKey(standIn.Index) && own.ContainsKey(standIn.Item)
            let day = own[standIn.Item]
            select (standIn.Index, day with { ScreenedBirds = null, Found = day.IsLabelled ? day.Roosts : day.Found });
        return own.Select(one => (one.Key, one.Value)).Concat(borrowed);
    }

    private static SiteTotal Row(SurveyTotal total, double shown, Estimate estimate)
    {
        var interval = total.Lower is null ? null : estimate.IntervalAt(total.Confidence)?.WidenedTo(shown).AtMost(total.Upper);
        return new(total.Station, total.Season, null, null, null, total.Estimate is null ? null : shown, interval?.Lower, interval?.Upper)
        {
            Provisional = total.Provisional,
            DaysLacking = total.DaysLacking,
        };
    }

    private static SiteTotal Warned(SiteTotal row, Site site, DateOnly? restsOn, SurveyTotal total)
    {
        var matters = restsOn is not null && row.Estimate >= WorthAWarning * total.Estimate;
        return row with
        {
            RestsOn = restsOn,
            Note = Notes.Join(row.Note, matters ? $"Over half of the bird-days of {site.Called} rest on one morning, {restsOn!.Value.Iso()}." : null),
        };
    }

    private SiteTotal WithSite(SiteTotal row, Site site, Survey survey)
    {
        var own = nights.Of(site, survey);
        var seen = own.FindAll(night => night.HasRoost);
        var seasons = SeasonsOf(site);
        return row with
        {
            Site = site.Id,
            Latitude = site.Latitude,
            Longitude = site.Longitude,
            DaysSeen = seen.Count,
            FirstDate = seen.FirstOrDefault()?.Date,
            LastDate = seen.LastOrDefault()?.Date,
            DaysConfirmed = seen.Count(night => night.State == NightState.Confirmed),
            SeasonsUsed = seasons.Used,
            SeasonsConfirmed = seasons.Confirmed,
            SeasonsKnown = seasons.Known,
            Name = site.Name,
            Species = site.Species,
            ConfirmedOnGround = site.IsConfirmedOnGround,
            Use = SiteUse.Of(own),
        };
    }

    private (int Used, int Confirmed, int Known) SeasonsOf(Site site)
    {
        if (!_seasons.TryGetValue(site.Id, out var seasons))
        {
            var used = nights.Surveys.FindAll(survey => nights.IsUsed(site, survey));
            seasons = (used.Count, used.Count(survey => nights.IsConfirmed(site, survey)), used.Union(_telling).Count());
            _seasons[site.Id] = seasons;
        }

        return seasons;
    }

    /// <param name="Mornings">Those whose birds are in its estimate.</param>
    private sealed record SplitSeason(SurveyTotal Total, int Mornings, SeasonSites Sites);
}

/// <param name="EstimateOf">The birds of any set of the sites, by their ids.</param>
internal sealed record SeasonSites(List<SiteTotal> Rows, Func<Func<string, bool>, Estimate> EstimateOf);
