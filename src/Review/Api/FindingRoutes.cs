using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Exports;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Reports;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Api;

/// <summary>A season's findings as the page shows them, with its station's trend.</summary>
internal sealed record FindingsView(
    IReadOnlyList<SiteTotal> Sites,
    SeasonTiming Timing,
    Trend Trend,
    Figure Map,
    Figure Curve,
    IReadOnlyList<Figure> TrendFigures
);

internal static class FindingRoutes
{
    public static void MapFindings(this RouteGroupBuilder api)
    {
        api.MapGet("/sites", (string[]? station, string[]? season, FindingsDesk desk) =>
                desk.Sites(Selection.Parse(station, season))
            )
            .Named("listSites", "Each season's bird-days by the place where roosts start.");
        api.MapGet("/sites/{site}/mornings", (string site, FindingsDesk desk) => desk.Mornings(site))
            .Named("listSiteMornings", "The mornings with a roost at a site, in every season.");
        api.MapGet("/overlaps", (string[]? station, string[]? season, FindingsDesk desk) =>
                desk.Overlaps(Selection.Parse(station, season))
            )
            .Named("listOverlaps", "Sites that two radars see, and the sums over stations both ways.");
        api.MapGet("/timing", (string[]? station, string[]? season, FindingsDesk desk) =>
                desk.Timing(Selection.Parse(station, season))
            )
            .Named("listTiming", "Each season's dates of passage, curve and peak week.");
        api.MapGet("/trends", (string[]? station, string[]? season, string? study, FindingsDesk desk) =>
                desk.Trends(Selection.Parse(station, season) with { Study = study })
            )
            .Named("listTrends", "Each station's trends in bird-days and in the middle date, and last those of all together, or of the study.");
        api.MapGet("/findings/{station}/{season}", View)
            .Named("getFindings", "One season's sites and timing and its station's trend, with their figures as shapes.");
        api.MapGet("/export/sites.geojson", (string[]? station, string[]? season, FindingsDesk desk) =>
            {
                using var text = new StringWriter();
                FindingTables.WriteGeoJson(text, desk.Sites(Selection.Parse(station, season)));
                return Download(text.ToString(), "application/geo+json", "roostcount-sites.geojson");
            })
            .Named("exportSitesAsGeoJson", "The sites as GeoJSON.")
            .Produces<string>(contentType: "application/geo+json");
        api.MapGet("/report.html", (string[]? station, string[]? season, string? study, Report report) =>
                Download(
                    report.On(Selection.Parse(station, season) with { Study = study }).ToHtml(),
                    "text/html; charset=utf-8",
                    "roostcount-report.html"
                )
            )
            .Named("getReport", "The page that `roostcount report` writes, as a download.")
            .Produces<string>(contentType: "text/html");
    }

    private static async Task<FindingsView> View(string station, string season, FindingsDesk desk)
    {
        var placing = Task.Run(() => desk.Sites(new([station], [season])));
        var seasons = await Task.Run(() => desk.Seasons(new([station])));
        var sites = await placing;
        var timing = seasons.Select(one => one.Timing).Single(one => one.Total.Season == sites[0].Season);
        var trend = Trend
            .Of(seasons.Where(one => Season.NameOf(one.Timing.Total.Season) == Season.NameOf(timing.Total.Season)))
            .Single();
        return new(
            sites,
            timing,
            trend,
            MapFigure.Of("map", sites),
            CurveFigure.Of("curve", [timing]),
            trend.Seasons.Count > 1
                ? [TrendFigure.OfTotals("trend", [trend]), TrendFigure.OfMiddleDates("middle-dates", [trend])]
                : []
        );
    }

    private static IResult Download(string text, string type, string name) =>
        Results.File(Encoding.UTF8.GetBytes(text), type, name);
}
