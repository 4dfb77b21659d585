using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Api;

/// <summary>A season's findings at some stations as the page shows them, with their trend.</summary>
/// <param name="Timing">The first station's.</param>
/// <param name="Trend">That of the stations together.</param>
internal sealed record FindingsView(
    IReadOnlyList<SiteTotal> Sites,
    SeasonTiming Timing,
    Trend Trend,
    Figure Map,
    Figure Curve,
    IReadOnlyList<Figure> TrendFigures
)
{
    /// <summary>One for each of the stations that has this season.</summary>
    public required IReadOnlyList<SeasonTiming> Timings { get; init; }

    /// <summary>The seasons that any of the stations has, oldest first.</summary>
    public required IReadOnlyList<string> Seasons { get; init; }

    /// <summary>Every station that has a season, whether or not it was asked for.</summary>
    public required IReadOnlyList<string> StoredStations { get; init; }

    /// <param name="selection">Some stations, and one season.</param>
    public static async Task<FindingsView> OfAsync(Selection selection, FindingsDesk desk, Ledger ledger, double width, string? selectedSite)
    {
        Require.That(
            selection is { Stations.Count: > 0 and <= Panel.MostInFigure, Seasons.Count: 1 },
            $"Name one season, and 1 to {Panel.MostInFigure} stations. For more, make a study or use `roostcount report`."
        );
        var stored = ledger.Read(new Selection().From);
        var everyYear = (selection with { Seasons = null }).RequireAmong(stored);

        // A station that lacks this season still has its part in the trend.
        List<string> having = [.. stored.Where(selection.Allows).Select(survey => survey.Station)];
        var thisYear = (having.Count > 0 ? selection with { Stations = having } : selection).RequireAmong(stored);
        var placing = Task.Run(() => desk.Sites(thisYear));
        var seasons = await Task.Run(() => desk.Seasons(everyYear));
        var sites = await placing;
        var season = sites[0].Season;
        List<SeasonTiming> timings = [.. seasons.Select(one => one.Timing).Where(one => one.Total.Season == season)];
        var trend = Trend.Of(seasons.Where(one => Season.NameOf(one.Timing.Total.Season) == Season.NameOf(season)))[^1];
        List<Figure> overYears = trend.Seasons.Count > 1
            ? [TrendFigure.OfTotals("trend", [trend], width), TrendFigure.OfMiddleDates("middle-dates", [trend], width)]
            : [];
        return new(sites, timings[0], trend, MapFigure.Of("map", sites, width, selectedSite), CurveFigure.Of("curve", timings, width), overYears)
        {
            Timings = timings,
            Seasons = [.. stored.Where(everyYear.Allows).OrderBy(survey => survey.FirstDate).Select(survey => survey.Season).Distinct()],
            StoredStations = [.. stored.Select(survey => survey.Station).Distinct()],
        };
    }
}
