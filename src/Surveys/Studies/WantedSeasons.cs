using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Studies;

/// <summary>Makes the rows of the station-years that a study wants. A stored survey gives its dates, and else the calendar does.</summary>
internal sealed class WantedSeasons(RoostContext db, Study study, SeasonCalendar calendar, Signature signature)
{
    private readonly ILookup<string, Survey> _stored = db
        .Surveys.Where(survey => survey.Absence == null || survey.Absence == Absence.SetAside)
        .ToLookup(survey => survey.Station);

    /// <exception cref="ReviewException">A station has no season in a year, or several and none is named.</exception>
    public StudySeason Of(string station, int year)
    {
        var season = SeasonOf(station, year);
        var silences = season.Dates.Select(date => StationYears.WhySilent(station, date)).Distinct().ToList();
        return new()
        {
            StudyId = study.Id,
            Station = station,
            Year = year,
            Season = season.Label,
            FirstDate = season.First,
            LastDate = season.Last,
            MiddleDate = DateOnly.FromDayNumber((season.First.DayNumber + season.Last.DayNumber) / 2),
            StartDate = season.First.AddDays((int)(study.Every * Dice.Uniform($"{study.Seed} {study.Name} start {station} {year}"))),
            KnownDates = study.Every > 1 ? ScreenedDates(station, season) : [],
            Excuse = silences is [{ } why] ? signature with { Reason = why } : null,
        };
    }

    private Season SeasonOf(string station, int year)
    {
        var stored = _stored[station]
            .Where(survey => survey.FirstDate.Year == year)
            .Select(survey => new Season(survey.Season, survey.FirstDate, survey.LastDate))
            .ToList();
        var others = calendar.SeasonsAround(station, year, year).Where(one => stored.TrueForAll(own => own.Last < one.First || own.First > one.Last));
        List<Season> all = [.. stored, .. others];
        var named = all.FindAll(season => study.SeasonName is null || study.SeasonName.Equals(season.Name, StringComparison.OrdinalIgnoreCase));
        var names = string.Join(" and ", all.Select(season => season.Name.Length > 0 ? season.Name : "one without a name"));
        Require.That(all.Count > 0, $"The setting seasons has no season for the station {station}.");
        Require.That(named.Count > 0, $"{station} has no season named '{study.SeasonName}' in {year}. It has {names}.");
        Require.That(named.Count == 1, $"{station} has several seasons in {year}: {names}. Name one of them, as with --season.");
        return named[0];
    }

    private List<DateOnly> ScreenedDates(string station, Season season) =>
        [
            .. db.DaysInTotals()
                .Where(day => day.Station == station && day.Date >= season.First && day.Date <= season.Last && day.ScreenedBirds != null)
                .OrderBy(day => day.Date)
                .Select(day => day.Date),
        ];
}
