using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Reports;
using Roostcount.Findings.Sites;
using Roostcount.Review.Access;
using Roostcount.Review.Frames;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Sites;

namespace Roostcount.Review.Api;

/// <summary>One site as its page shows it.</summary>
internal sealed record RoostView(SiteStory Story, SiteFigures Figures, IReadOnlyList<SiteChangeView> Changes);

internal sealed record SiteList(IReadOnlyList<SiteListing> Sites, IReadOnlyList<WatchedCircle> Circles);

/// <param name="At">The latitude and the longitude, as in 29.687,-98.353.</param>
internal sealed record NewSite(string At, SiteDetails Details);

/// <inheritdoc cref="NewSite"/>
internal sealed record NewCircle(string Name, string At, double RadiusKm);

/// <param name="Content">A table or GeoJSON, in base 64.</param>
internal sealed record SiteImport(string FileName, byte[] Content);

/// <param name="Into">The name or id of the site that stays.</param>
internal sealed record SiteMerge(string Into);

/// <summary>The routes of sites one by one, of changes to them, and of the bulletin. A site is given by its id or its name.</summary>
internal static class SiteRoutes
{
    public static void MapSites(this RouteGroupBuilder api)
    {
        api.MapGet("/bulletin", (string? date, string[]? station, RoostDesk desk) => desk.Bulletin(DateOf(date), Selection.Parse(station, null)))
            .Named("getBulletin", "The roosts of one morning, and which are new or have gone. The date is by default the latest.");
        api.MapGet("/site-list", (RoostDesk desk) => new SiteList(desk.List(new()), desk.Circles()))
            .Named("getSiteList", "Every site once, and the circles that are watched.");
        api.MapGet("/site-changes", (RoostDesk desk) => desk.Changes()).Named("listSiteChanges", "What people have changed, the latest first.");
        MapOne(api.MapGroup("/sites/{site}"));
        MapChanges(api.MapGroup("").ProducesProblem(400));
    }

    private static void MapOne(RouteGroupBuilder one)
    {
        one.MapGet("", (string site, bool? narrow, RoostDesk desk) =>
            {
                var story = desk.Story(site);
                return new RoostView(story, SiteFigures.Of(story, Figure.WidthIf(narrow), mapWidth: Figure.NarrowWidth), desk.Changes(site));
            })
            .Named("getSite", "A site's place and its mornings through the years, with their figures as shapes.");
        one.MapGet("/mornings", (string site, RoostDesk desk) => desk.Mornings(site))
            .Named("listSiteMornings", "The mornings with a roost at a site, in every season.");
        one.MapGet("/totals", (string site, RoostDesk desk, FindingsDesk findings) => findings.TotalsOf(desk.Story(site)))
            .Named("listSiteTotals", "Its bird-days in each season, with its persistence and its trend.");
        one.MapGet("/loop.gif", async (string site, string? date, string? station, SiteLoops loops, CancellationToken cancel) =>
            {
                var loop = await loops.OfAsync(site, DateOf(date), station, cancel);
                return Results.File(loop.Gif, "image/gif", $"roost-{loop.Site}-{loop.Day.Date.Iso()}.gif");
            })
            .Named("getSiteLoop", "One morning as an animated picture: by default, that with the most birds. It may have to fetch the scans.")
            .Produces<byte[]>(contentType: "image/gif");
        one.MapGet("/sheet.html", async (string site, string? date, string? station, RoostDesk desk, SiteSheet sheet, SiteLoops loops, CancellationToken cancel) =>
            {
                var loop = date is null ? null : await loops.OfAsync(site, DateOf(date), station, cancel);
                return Results.File(Encoding.UTF8.GetBytes(sheet.Of(site, loop?.Gif)), "text/html; charset=utf-8", $"roost-{desk.Find(site).Id}.html");
            })
            .Named("getSiteSheet", "The site as one page that needs no network. With a date, it has that morning's loop.")
            .Produces<string>(contentType: "text/html");
    }

    private static void MapChanges(RouteGroupBuilder api)
    {
        api.MapPost("/sites", (NewSite request, [AsParameters] Change change) => change.Desk.Add([new(PlaceOf(request.At), request.Details)], change.Sign()))
            .Named("addSite", "Adds a named site.");
        api.MapPost("/site-imports", (SiteImport file, [FromServices] SiteFileReader read, [AsParameters] Change change) =>
                change.Desk.Add(read(file.FileName, file.Content), change.Sign())
            )
            .Named("importSites", "Adds all the sites of a file, or none.");
        api.MapPost("/sites/{site}/details", (string site, SiteDetails details, [AsParameters] Change change) => change.Desk.Describe(site, details, change.Sign()))
            .Named("describeSite", "Names, describes or watches a site. What is left out stays, and an empty text removes what was there.");
        api.MapPost("/sites/{site}/merges", (string site, SiteMerge merge, [AsParameters] Change change) => change.Desk.Merge(site, merge.Into, change.Sign()))
            .Named("mergeSite", "Makes it part of another site.");
        api.MapPost("/watched-circles", (NewCircle circle, [AsParameters] Change change) =>
            {
                var (latitude, longitude) = PlaceOf(circle.At);
                return change.Desk.Watch(new(circle.Name, latitude, longitude, circle.RadiusKm), change.Sign());
            })
            .Named("watchCircle", "Has every bulletin tell first of the roosts in a circle.");
        api.MapDelete("/watched-circles", (string name, [AsParameters] Change change) => change.Desk.Unwatch(name, change.Sign()))
            .Named("unwatchCircle", "Ends that.");
        api.MapDelete("/site-changes/{id}", (int id, [AsParameters] Change change) => change.Desk.Undo(id, change.Sign()))
            .Named("undoSiteChange", "Takes a change back. It stays stored.");
    }

    private static DateOnly? DateOf(string? text) => text is null ? null : DayRoutes.Date(text);

    private static Place PlaceOf(string text) =>
        Degrees.ParsePlace(text) ?? throw new ReviewException(Refusal.Invalid, $"Give the place as a latitude and a longitude, such as {Degrees.Example}.");

    private sealed record Change(SiteDesk Desk, Caller Caller, TimeProvider Clock)
    {
        public Signature Sign() => new(Caller.Name, Clock.UtcNow(), null);
    }
}
