using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings.Geography;
using Roostcount.Radar.Stations;
using Roostcount.Review.Access;
using Roostcount.Review.Screening;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Review.Api;

/// <summary>The HTTP API. The page uses nothing else, so a script can do all that it does.</summary>
internal static class Routes
{
    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api");
        TotalRoutes.MapTotals(api.MapGroup("").WithTags("Totals"));
        api.MapGroup("").WithTags("Findings").ProducesProblem(404).MapFindings();
        api.MapGroup("").WithTags("Roosts").ProducesProblem(404).MapSites();
        api.MapGroup("").WithTags("Studies").ProducesProblem(400).MapStudies();
        api.MapGroup("").WithTags("Blind screening").ProducesProblem(404).ProducesProblem(409).MapBlind();
        var day = api.MapGroup("/days/{station}/{date}").WithTags("Screening").ProducesProblem(400).ProducesProblem(404);
        DayRoutes.MapDay(day);
        DayRoutes.MapReviewWithdrawals(day.MapGroup("/reviews/{id}").ProducesProblem(409));
        DayRoutes.MapDrafts(day);
        api.MapGet("/drafts", (Caller caller, Drafts drafts) => drafts.Unsubmitted(caller))
            .Named("listDrafts", "The days on which you have work that is not submitted.")
            .WithTags("Screening");
        var acceptances = api.MapGroup("/surveys/{station}/{season}/acceptances").WithTags("Totals").ProducesProblem(404);
        TotalRoutes.MapAcceptances(acceptances);
        api.MapGet("/me", (Caller caller) => caller).Named("getCaller", "Who the server takes you for.").WithTags("Screening");
        api.MapGet("/wording", (Ledger ledger) => ledger.Wording().Words.Select(word => (string[])[word.Key, word.Value]).ToList())
            .Named("getWording", "Pairs of a word in the API's sentences and what to show for it, where bats or evenings are counted.")
            .WithTags("Screening");
        api.MapGet("/stations/{station}/borders", (string station) =>
                Borders.Around(
                    StationTable.Find(station) ?? throw new ReviewException(Refusal.NotFound, "There is no such station.")
                )
            )
            .Named("getBorders", "Borders and shores, as lines of points in metres east and north of the radar.")
            .WithTags("Screening");
        routes.MapOpenApi("/api/openapi.json");
    }

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);
}
