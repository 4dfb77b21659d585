using Roostcount.Findings.Sites;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Exports;

/// <summary>One site on one morning.</summary>
internal sealed record RoostRow(string Station, string Season, Site Site, double RangeKm, SiteNight Night)
{
    public static readonly CsvTable<RoostRow> Table = new()
    {
        { "station", row => row.Station },
        { "site", row => row.Site.Id },
        { "name", row => row.Site.Name },
        { "date", row => row.Night.Date },
        { "state", row => row.Night.State.Word() },
        { "birds", row => Cells.Birds(row.Night.Birds) },
        { "minutes_from_sun", row => row.Night.MinutesFromSun },
        { "range_km", row => row.RangeKm },
        { "label", row => row.Night.Label?.Word() },
        { "judged_by", row => row.Night.JudgedBy?.Word() },
        { "probability", row => row.Night.Probability },
        { "local_time", row => Cells.Time(row.Night.LocalTime) },
        { "season", row => row.Season },
        { "latitude", row => row.Site.Latitude },
        { "longitude", row => row.Site.Longitude },
        { "note", row => row.Night.Note },
    };

    /// <summary>By site, and then by date.</summary>
    /// <param name="only">Null for all the station's sites.</param>
    public static IEnumerable<RoostRow> Of(StationNights nights, Selection selection, Site? only) =>
        from site in only is null ? nights.Sites : nights.Map.Sites.Where(site => site.Id == only.Id)
        let range = Math.Round(site.Place.KmFrom(nights.Map.Station), 1)
        from survey in nights.Surveys
        where selection.Allows(survey)
        from night in nights.Of(site, survey)
        select new RoostRow(survey.Station, survey.Season, site, range, night);
}
