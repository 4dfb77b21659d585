using System.Text.Json;
using System.Text.Json.Nodes;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Studies;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Surveys.Settings;
using static Roostcount.Findings.Exports.Cells;

namespace Roostcount.Findings.Exports;

/// <summary>The columns of sites, overlaps, timing, curves and trends.</summary>
internal static class FindingTables
{
    public static readonly CsvTable<SiteTotal> Sites = new()
    {
        { "station", site => site.Station },
        { "season", site => site.Season },
        { "site", site => site.Site },
        { "latitude", site => site.Latitude },
        { "longitude", site => site.Longitude },
        { "estimate", site => Birds(site.Estimate) },
        { "lower", site => Birds(site.Lower) },
        { "upper", site => Birds(site.Upper) },
        { "days_seen", site => site.DaysSeen },
        { "first_date", site => site.FirstDate },
        { "last_date", site => site.LastDate },
        { "days_confirmed", site => site.DaysConfirmed },
        { "seasons_used", site => site.SeasonsUsed },
        { "seasons_confirmed", site => site.SeasonsConfirmed },
        { "confirmed", site => site.Confirmed },
        { "provisional", site => site.Provisional },
        { "days_lacking", site => site.DaysLacking },
        { "note", site => site.Note },
        { "name", site => site.Name },
        { "species", site => site.Species },
        { "confirmed_on_ground", site => site.ConfirmedOnGround },
        { "rests_on", site => site.RestsOn },
        { "days_known", site => site.Use?.DaysKnown },
        { "typical_birds", site => Birds(site.Use?.TypicalBirds) },
        { "largest_birds", site => Birds(site.Use?.Largest?.Birds) },
        { "largest_date", site => site.Use?.Largest?.Date },
        { "largest_state", site => site.Use?.Largest?.State.Word() },
        { "peak_first_date", site => site.Use?.PeakFirstDate },
        { "peak_birds_per_morning", site => Birds(site.Use?.PeakBirds) },
        { "usual_minutes_from_sun", site => site.Use?.UsualMinutesFromSun },
        { "usual_time", site => Time(site.Use?.UsualTime) },
        { "seasons_known", site => site.SeasonsKnown },
        { "persistence", site => Rounded(site.Persistence) },
        { "percent_per_year", site => Rounded(site.Trend?.PercentPerYear) },
        { "percent_lower", site => Rounded(site.Trend?.Lower) },
        { "percent_upper", site => Rounded(site.Trend?.Upper) },
        { "trend_in_words", site => site.Trend?.InWords },
    };

    public static readonly CsvTable<Overlap> Overlaps = new()
    {
        { "season", pair => pair.Kept.Season },
        { "station", pair => pair.Repeat.Station },
        { "site", pair => pair.Repeat.Site },
        { "latitude", pair => pair.Repeat.Latitude },
        { "longitude", pair => pair.Repeat.Longitude },
        { "estimate", pair => Birds(pair.Repeat.Estimate) },
        { "lower", pair => Birds(pair.Repeat.Lower) },
        { "upper", pair => Birds(pair.Repeat.Upper) },
        { "kept_station", pair => pair.Kept.Station },
        { "kept_site", pair => pair.Kept.Site },
        { "kept_estimate", pair => Birds(pair.Kept.Estimate) },
        { "kept_lower", pair => Birds(pair.Kept.Lower) },
        { "kept_upper", pair => Birds(pair.Kept.Upper) },
        { "distance_km", pair => Math.Round(pair.DistanceKm, 1) },
        { "provisional", pair => pair.Kept.Provisional || pair.Repeat.Provisional },
    };

    public static readonly CsvTable<(ITiming Timing, PassageDate Date, Rate? Trend)> Timing = new()
    {
        { "station", row => row.Timing.Season.Name },
        { "season", row => row.Timing.Season.Season },
        { "share", row => row.Date.Share },
        { "estimate", row => row.Date.Estimate },
        { "lower", row => row.Date.Lower },
        { "upper", row => row.Date.Upper },
        { "filled_estimate", row => row.Date.FilledEstimate },
        { "peak_first_date", row => row.Timing.Peak?.FirstDate },
        { "peak_last_date", row => row.Timing.Peak?.LastDate },
        { "peak_birds_per_morning", row => Birds(row.Timing.Peak?.Estimate) },
        { "peak_lower", row => Birds(row.Timing.Peak?.Lower) },
        { "peak_upper", row => Birds(row.Timing.Peak?.Upper) },
        { "provisional", row => row.Timing.Season.Provisional },
        { "days_lacking", row => row.Timing.Season.DaysLacking },
        { "note", row => row.Timing.Note },
        { "days_per_decade", row => Rounded(row.Trend?.Estimate) },
        { "days_lower", row => Rounded(row.Trend?.Lower) },
        { "days_upper", row => Rounded(row.Trend?.Upper) },
        { "days_screening_lower", row => Rounded(row.Trend?.ScreeningLower) },
        { "days_screening_upper", row => Rounded(row.Trend?.ScreeningUpper) },
        { "trend_in_words", row => row.Trend?.AsDaysPerDecade() },
        { "peak_earliest_date", row => row.Timing.Peak?.EarliestDate },
        { "peak_latest_date", row => row.Timing.Peak?.LatestDate },
        { "peak_rests_on", row => row.Timing.Peak?.RestsOn },
    };

    public static readonly CsvTable<(ITiming Timing, CurvePoint Point)> Curve = new()
    {
        { "station", row => row.Timing.Season.Name },
        { "season", row => row.Timing.Season.Season },
        { "date", row => row.Point.Date },
        { "birds_per_morning", row => Birds(row.Point.Estimate) },
        { "lower", row => Birds(row.Point.Lower) },
        { "upper", row => Birds(row.Point.Upper) },
        { "screened_birds", row => Birds(row.Point.ScreenedBirds) },
        { "state", row => row.Point.State },
        { "provisional", row => row.Timing.Season.Provisional },
    };

    public static readonly CsvTable<Trend> Trends = new()
    {
        { "stations", trend => string.Join(" ", trend.Stations) },
        { "first_season", trend => trend.Seasons is [var first, ..] ? first.Season : null },
        { "last_season", trend => trend.Seasons is [.., var last] ? last.Season : null },
        { "percent_per_year", trend => Rounded(trend.PercentPerYear?.Estimate) },
        { "lower", trend => Rounded(trend.PercentPerYear?.Lower) },
        { "upper", trend => Rounded(trend.PercentPerYear?.Upper) },
        { "screening_lower", trend => Rounded(trend.PercentPerYear?.ScreeningLower) },
        { "screening_upper", trend => Rounded(trend.PercentPerYear?.ScreeningUpper) },
        { "days_per_decade", trend => Rounded(trend.DaysPerDecade?.Estimate) },
        { "days_lower", trend => Rounded(trend.DaysPerDecade?.Lower) },
        { "days_upper", trend => Rounded(trend.DaysPerDecade?.Upper) },
        { "days_screening_lower", trend => Rounded(trend.DaysPerDecade?.ScreeningLower) },
        { "days_screening_upper", trend => Rounded(trend.DaysPerDecade?.ScreeningUpper) },
        { "seasons", trend => trend.Seasons.Count },
        { "days_filled", trend => trend.Seasons.Sum(season => season.DaysFilled) },
        { "provisional", trend => trend.Provisional },
        { "warnings", trend => string.Join(" ", trend.Warnings) },
        { "note", trend => trend.Note },
        { "study", trend => trend.Study },
        { "birds_in_words", trend => trend.BirdsInWords },
        { "timing_in_words", trend => trend.TimingInWords },
        { "screeners_lower", trend => Rounded(trend.Wider?.Lower) },
        { "screeners_upper", trend => Rounded(trend.Wider?.Upper) },
        { "screeners_note", trend => trend.Wider?.Note },
    };

    /// <summary>The points of the trends' figures.</summary>
    public static readonly CsvTable<(Trend Trend, TrendSeason Season)> TrendSeasons = new()
    {
        { "stations", row => string.Join(" ", row.Trend.Stations) },
        { "season", row => row.Season.Season },
        { "filled_estimate", row => Birds(row.Season.Birds) },
        { "screening_lower", row => Birds(row.Season.Lower) },
        { "screening_upper", row => Birds(row.Season.Upper) },
        { "middle_day_of_year", row => row.Season.Birds > 0 ? Rounded(row.Season.Middle + 1) : null },
        { "middle_lower", row => row.Season.Birds > 0 ? Rounded(row.Season.MiddleLower + 1) : null },
        { "middle_upper", row => row.Season.Birds > 0 ? Rounded(row.Season.MiddleUpper + 1) : null },
        { "days_filled", row => row.Season.DaysFilled },
        { "provisional", row => row.Season.Provisional },
        { "filled_lower", row => Birds(row.Season.FilledLower) },
        { "filled_upper", row => Birds(row.Season.FilledUpper) },
    };

    /// <param name="trends">A study's, one for each share.</param>
    public static IEnumerable<(ITiming, PassageDate, Rate?)> Dates(this IEnumerable<ITiming> seasons, List<PassageTrend>? trends = null) =>
        seasons.SelectMany(season => season.Dates.Select((date, index) => (season, date, trends?[index].DaysPerDecade)));

    public static IEnumerable<(ITiming, CurvePoint)> Points(this IEnumerable<ITiming> seasons) =>
        seasons.SelectMany(season => season.Curve, (season, point) => (season, point));

    /// <summary>RFC 7946, with the CSV's columns as properties. Birds that cannot be placed have no geometry.</summary>
    public static void WriteGeoJson(TextWriter output, IEnumerable<SiteTotal> sites, Wording wording)
    {
        var columns = Sites.In(wording);
        var features = sites.Select(site =>
            new JsonObject
            {
                ["type"] = "Feature",
                ["geometry"] = site.Site is null
                    ? null
                    : new JsonObject { ["type"] = "Point", ["coordinates"] = new JsonArray(site.Longitude, site.Latitude) },
                ["properties"] = JsonSerializer.SerializeToNode(
                    columns.ToDictionary(column => column.Name, column => column.Value(site))
                ),
            }.ToJsonString()
        );
        output.Write($"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features)}\n]}}\n");
    }
}
