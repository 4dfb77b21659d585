using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings.Geography;
using Roostcount.Radar.Stations;
using Roostcount.Review.Access;
using Roostcount.Review.Exports;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;

namespace Roostcount.Review.Api;

/// <param name="Version">The total's gapsVersion as it was read. If its days have changed since, none is accepted.</param>
internal sealed record AcceptanceRequest(string Reason, string? Version = null, DateOnly? From = null, DateOnly? To = null);

/// <param name="Version">The day's version as it was read. If the day has changed since, nothing is restored.</param>
internal sealed record RestorationRequest(string Version);

/// <summary>The HTTP API. The page uses nothing else, so a script can do all that it does.</summary>
internal static class Routes
{
    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api");
        MapTotals(api.MapGroup("").WithTags("Totals"));
        api.MapGroup("").WithTags("Findings").ProducesProblem(404).MapFindings();
        var day = api.MapGroup("/days/{station}/{date}").WithTags("Screening").ProducesProblem(400).ProducesProblem(404);
        MapDay(day);
        MapReviewWithdrawals(day.MapGroup("/reviews/{id}").ProducesProblem(409));
        MapDrafts(day);
        api.MapGet("/drafts", (Caller caller, Drafts drafts) => drafts.Unsubmitted(caller))
            .Named("listDrafts", "The days on which you have work that is not submitted.")
            .WithTags("Screening");
        MapAcceptances(api.MapGroup("/surveys/{station}/{season}/acceptances").WithTags("Totals").ProducesProblem(404));
        api.MapGet("/me", (Caller caller) => caller).Named("getCaller", "Who the server takes you for.").WithTags("Screening");
        api.MapGet("/stations/{station}/borders", (string station) =>
                Borders.Around(
                    StationTable.Find(station) ?? throw new ReviewException(Refusal.NotFound, "There is no such station.")
                )
            )
            .Named("getBorders", "State borders and shores, as lines of points in metres east and north of the radar.")
            .WithTags("Screening");
        routes.MapOpenApi("/api/openapi.json");
    }

    private static void MapTotals(RouteGroupBuilder api)
    {
        api.MapGet("/surveys", (string[]? station, string[]? season, SurveyTotals totals) =>
                totals.All(Selection.Parse(station, season))
            )
            .Named("listSurveys", "Each station-season's total.");
        api.MapGet("/surveys/{station}/{season}", (string station, string season, SurveyReports reports) =>
                reports.Detail(station, season)
            )
            .Named("getSurvey", "One station-season, with its days, months, weeks and the estimate after each draw.");
        api.MapGet("/sums", (string[]? station, string[]? season, SurveyReports reports) =>
                reports.Sums(Selection.Parse(station, season))
            )
            .Named("listSums", "Sums over stations and over seasons. The last is the sum of all that were asked for.");
        api.MapGet("/queue", (int? limit, SurveyQueue queue) => queue.Waiting().Take(limit ?? int.MaxValue))
            .Named("getQueue", "The drawn days that wait to be screened, the most useful first.");
        api.MapGet("/export/{kind}.csv", (string kind, string[]? station, string[]? season, Exporter exporter) =>
            {
                var known = Vocabulary.Parse<ExportKind>(kind)
                    ?? throw new ReviewException(Refusal.NotFound, "There is no such export.");
                var file = new MemoryStream();
                using (var text = new StreamWriter(file, new UTF8Encoding(false), leaveOpen: true))
                {
                    exporter.Write(known, Selection.Parse(station, season), text);
                }

                file.Position = 0;
                return Results.File(file, "text/csv; charset=utf-8", $"roostcount-{known.Word()}.csv");
            })
            .Named("export", $"CSV of {string.Join(", ", Enum.GetValues<ExportKind>().Select(kind => kind.Word()))}.")
            .Produces<string>(contentType: "text/csv");
    }

    private static void MapAcceptances(RouteGroupBuilder acceptances)
    {
        acceptances
            .MapPost(
                "",
                (
                    string station,
                    string season,
                    AcceptanceRequest request,
                    Caller caller,
                    SurveyRulings rulings,
                    SurveyTotals totals,
                    TimeProvider clock
                ) =>
                {
                    var survey = new Selection([station], [season]);
                    var dates = (request.From ?? DateOnly.MinValue, request.To ?? DateOnly.MaxValue);
                    rulings.Accept(survey, dates, new(caller.Name, clock.UtcNow(), request.Reason), request.Version);
                    return totals.All(survey)[0];
                }
            )
            .Named("acceptDays", "Lets the total be final without its unknown days, and with its stale ones as they are.")
            .ProducesProblem(409);
        acceptances
            .MapDelete(
                "/{id}",
                (string station, string season, int id, Caller caller, SurveyRulings rulings, Ledger ledger, TimeProvider clock) =>
                {
                    var survey = ledger.Read(db => new Selection([station], [season]).RequireKnown(db).From(db)[0]);
                    rulings.WithdrawAcceptance(id, new(caller.Name, clock.UtcNow(), null), survey.Station);
                    return TypedResults.NoContent();
                }
            )
            .Named("withdrawAcceptance", "Takes an acceptance back. Both stay stored.");
    }

    private static void MapDay(RouteGroupBuilder day)
    {
        day.MapGet("", (string station, string date, ScreeningDesk desk) => desk.Open(station, Date(date)))
            .Named("getDay", "A day's scans, tracks and reviews. The date is local, as 2025-08-01.");
        day.MapGet(
                "/frames",
                (string station, string date, DayViewer viewer, PreparedDays prepared, CancellationToken cancel) =>
                    prepared.GetAsync(viewer.ToShow(station, Date(date)), cancel)
            )
            .Named(
                "listFrames",
                "The scans that can be shown, which may be fewer than the day has. "
                    + "The first call fetches them from the source, and may take a minute."
            )
            .ProducesProblem(503);
        day.MapGet(
                "/frames/{id}.png",
                async (
                    string station,
                    string date,
                    string id,
                    DayViewer viewer,
                    PreparedDays prepared,
                    CancellationToken cancel
                ) => Results.File(await prepared.PictureAsync(viewer.ToShow(station, Date(date)), id, cancel), "image/png")
            )
            .Named(
                "getFrame",
                "600 × 600 pixels of 500 m. Over 1 to 255, red is −5 to 35 dBZ, green is −20 to 20 m/s and blue is ρhv 0 to 1.02; 0 is no data."
            )
            .Produces<byte[]>(contentType: "image/png");
        day.MapPost(
                "/count",
                (string station, string date, List<CircleAt> circles, ScreeningDesk desk, CancellationToken cancel) =>
                    desk.CountAsync(station, Date(date), circles, cancel)
            )
            .Named("countTrack", "The birds in each circle of a track, and in the whole. Nothing is stored.");
        day.MapPost(
                "/reviews",
                async (
                    string station,
                    string date,
                    Submission submission,
                    Caller caller,
                    ScreeningDesk desk,
                    QueuePreparer preparer,
                    CancellationToken cancel
                ) =>
                {
                    var receipt = await desk.SubmitAsync(station, Date(date), submission, caller, cancel);
                    preparer.Wake();
                    return receipt;
                }
            )
            .Named("submitReview", "Appends a review. A correction is a new review.")
            .ProducesProblem(409);
    }

    private static void MapReviewWithdrawals(RouteGroupBuilder review)
    {
        review
            .MapDelete("", (string station, string date, int id, Caller caller, ReviewWithdrawals withdrawals) =>
                withdrawals.TakeBack(station, Date(date), id, caller)
            )
            .Named("withdrawReview", "Takes a review back, so that the one before it counts, if any. It stays stored.");
        review
            .MapPost(
                "/restorations",
                (string station, string date, int id, RestorationRequest request, ReviewWithdrawals withdrawals) =>
                    withdrawals.Restore(station, Date(date), id, request.Version)
            )
            .Named("restoreReview", "Stores an earlier or withdrawn review again, as the latest.");
    }

    private static void MapDrafts(RouteGroupBuilder day)
    {
        day.MapDelete("/visits", (string station, string date, Caller caller, Drafts drafts) =>
            {
                drafts.Leave(station, Date(date), caller);
                return TypedResults.NoContent();
            })
            .Named("leaveDay", "Says that you have left the day. A draft stays.");
        day.MapPost("/visits", (string station, string date, Caller caller, Drafts drafts) =>
                drafts.Visit(station, Date(date), caller)
            )
            .Named("visitDay", "Says that you have the day open. Returns your draft, and who else is on it.");
        day.MapPut("/draft", (string station, string date, Submission draft, Caller caller, Drafts drafts) =>
            {
                drafts.Save(station, Date(date), draft, caller);
                return TypedResults.NoContent();
            })
            .Named("saveDraft", "Keeps an unfinished review. It changes no total.");
        day.MapDelete("/draft", (string station, string date, bool? everywhere, Caller caller, Drafts drafts) =>
            {
                Action<string, DateOnly, Caller> discard = everywhere == true ? drafts.DiscardEverywhere : drafts.Discard;
                discard(station, Date(date), caller);
                return TypedResults.NoContent();
            })
            .Named(
                "discardDraft",
                "Drops your draft, and says that you have left the day. With everywhere, those of your other browsers go too."
            );
    }

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    private static DateOnly Date(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw new ReviewException(Refusal.Invalid, "Write the date as 2025-08-01.");
}
