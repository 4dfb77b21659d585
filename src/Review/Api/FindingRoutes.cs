using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Exports;
using Roostcount.Findings.Reports;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Review.Api;

internal static class FindingRoutes
{
    public static void MapFindings(this RouteGroupBuilder api)
    {
        api.MapGet("/sites", (string[]? station, string[]? season, FindingsDesk desk) =>
                desk.Sites(Selection.Parse(station, season))
            )
            .Named("listSites", "Each season's bird-days by the place where roosts start.");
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
        api.MapGet("/findings/{station}/{season}", (string station, string season, bool? narrow, string? site, FindingsDesk desk, Ledger ledger) =>
                FindingsView.OfAsync(Selection.Parse([station], [season]), desk, ledger, Figure.WidthIf(narrow), site)
            )
            .Named("getFindings", "One season's sites and timing and the trend, at one station or a list with commas, with their figures as shapes. The map marks the site with the given id.");
        api.MapGet("/export/sites.geojson", (string[]? station, string[]? season, FindingsDesk desk, Ledger ledger) =>
            {
                using var text = new StringWriter();
                FindingTables.WriteGeoJson(text, desk.Sites(Selection.Parse(station, season)), ledger.Wording());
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

    private static IResult Download(string text, string type, string name) =>
        Results.File(Encoding.UTF8.GetBytes(text), type, name);
}
