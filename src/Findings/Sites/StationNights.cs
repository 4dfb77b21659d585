using Roostcount.Radar.Sun;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Sites;

/// <summary>A station's sites, with what each morning showed at each.</summary>
internal sealed class StationNights
{
    private readonly SunEvent _sunEvent;
    private readonly DateOnly _today;
    private readonly Dictionary<DateOnly, PlacedDay> _days;
    private readonly Dictionary<(string Site, DateOnly Date), List<RoostStart>> _roosts;
    private readonly HashSet<(string Site, int Survey)> _used;
    private readonly Dictionary<DateOnly, Dictionary<string, double>> _chances = [];

    /// <param name="today">At the station. Later dates have no morning yet.</param>
    public StationNights(SiteMap map, List<Survey> surveys, List<PlacedDay> days, SunEvent sunEvent, DateOnly today)
    {
        Map = map;
        Surveys = surveys;
        Days = days;
        _sunEvent = sunEvent;
        _today = today;
        _days = days.ToDictionary(day => day.Date);
        _roosts = days.SelectMany(day => day.Roosts, (day, roost) => (day.Date, Roost: roost))
            .GroupBy(one => (IdOf(one.Roost), one.Date), one => one.Roost)
            .ToDictionary(site => site.Key, site => site.ToList());
        _used = [.. _roosts.Keys.Select(key => (key.Site, _days[key.Date].SurveyId))];
    }

    public SiteMap Map { get; }

    /// <summary>All the station's, by date.</summary>
    public List<Survey> Surveys { get; }

    public List<PlacedDay> Days { get; }

    /// <summary>Those that a person has a stake in, and those that have had a roost in any season.</summary>
    public IEnumerable<Site> Sites => Map.Sites.Where(site => site.Name is not null || site.IsWatched || Surveys.Exists(survey => IsUsed(site, survey)));

    public static StationNights Load(RoostContext db, string station, SunEvent sunEvent, TimeProvider clock, OwnedSites? owned = null) =>
        new(SiteMap.Load(db, station, owned), new Selection([station]).From(db), PlacedDay.Load(db, station), sunEvent, clock.TodayAt(station));

    /// <summary>That of the site where it starts, or else <see cref="SiteShares.Nowhere"/>.</summary>
    public string IdOf(RoostStart start) => Map.SiteOf(start)?.Id ?? SiteShares.Nowhere;

    public bool IsUsed(Site site, Survey survey) => _used.Contains((site.Id, survey.Id));

    public bool IsOver(DateOnly lastDate) => lastDate < _today;

    /// <summary>One for each date of the season that has come.</summary>
    public List<SiteNight> Of(Site site, Survey survey) => [.. DatesOf(survey).Select(date => On(site, date))];

    /// <summary>The mornings with a roost, in every season.</summary>
    public IEnumerable<(Survey Survey, SiteNight Night)> Seen(Site site) =>
        from survey in Surveys
        where IsUsed(site, survey)
        from date in DatesOf(survey)
        where _roosts.ContainsKey((site.Id, date))
        select (survey, On(site, date));

    public bool IsConfirmed(Site site, Survey survey) =>
        IsUsed(site, survey) && DatesOf(survey).Any(date => _roosts.ContainsKey((site.Id, date)) && _days[date].IsLabelled);

    /// <summary>Whether a site that was not used in a season can be said not to have been: most of its days must show that.</summary>
    public bool TellsAbsence(Survey survey) =>
        2 * DatesOf(survey).Count(date => _days.GetValueOrDefault(date)?.TellsAbsence == true) > survey.LastDate.DayNumber - survey.FirstDate.DayNumber;

    public SiteNight On(Site site, DateOnly date)
    {
        var day = _days.GetValueOrDefault(date);
        return _roosts.TryGetValue((site.Id, date), out var roosts) ? NightOf(day!, roosts) : SiteNight.Without(date, day, ChanceAt(site, day));
    }

    public SiteNight NightOf(PlacedDay day, List<RoostStart> roosts) =>
        SiteNight.Of(day, roosts, Map.Station.LocalTime(SunTimes.Of(_sunEvent, Map.Station, day.Date)));

    private IEnumerable<DateOnly> DatesOf(Survey survey) =>
        Season.Between(survey.FirstDate, survey.LastDate).Where(date => date < _today || _days.ContainsKey(date));

    private double? ChanceAt(Site site, PlacedDay? day)
    {
        if (day is not { IsJudged: false })
        {
            return null;
        }

        if (!_chances.TryGetValue(day.Date, out var bySite))
        {
            bySite = day.Found.Where(track => track.Chance > 0).GroupBy(IdOf).ToDictionary(at => at.Key, at => at.Max(track => track.Chance));
            _chances[day.Date] = bySite;
        }

        return bySite.TryGetValue(site.Id, out var chance) ? chance : null;
    }
}
