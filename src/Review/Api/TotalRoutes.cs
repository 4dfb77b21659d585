using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Screeners;
using Roostcount.Review.Access;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Totals;

namespace Roostcount.Review.Api;

/// <param name="Version">The total's gapsVersion as it was read. If its days have changed since, none is accepted.</param>
internal sealed record AcceptanceRequest(string Reason, string? Version = null, DateOnly? From = null, DateOnly? To = null);

/// <summary>One station-season as the home page shows it.</summary>
internal sealed record SurveyOverview(SurveyDetail Survey, Figure History, Figure Weeks, WiderInterval WithScreeners)
{
    public static SurveyOverview Of(SurveyDetail survey, WiderIntervals wider, double width) =>
        new(survey, HistoryFigure.Of(survey, width), WeekFigure.Of(survey, width), wider.Of(survey.Total).Wider!);
}

/// <summary>The routes of totals, the queue, exports and acceptances.</summary>
internal static class TotalRoutes
{
    public static void MapTotals(RouteGroupBuilder api)
    {
        api.MapGet("/surveys", (string[]? station, string[]? season, string? study, SurveyTotals totals) =>
                totals.All(Selection.Parse(station, season) with { Study = study })
            )
            .Named("listSurveys", "Each station-season's total.");
        api.MapGet("/surveys/{station}/{season}", (string station, string season, SurveyReports reports) =>
                reports.Detail(station, season)
            )
            .Named("getSurvey", "One station-season, with its days, months, weeks and the estimate after each draw.");
        api.MapGet("/surveys/{station}/{season}/overview", (string station, string season, bool? narrow, SurveyReports reports, ChecksDesk checks) =>
                SurveyOverview.Of(reports.Detail(station, season), checks.Wider(), Figure.WidthIf(narrow))
            )
            .Named("getSurveyOverview", "The same, with the figures of its draws and weeks as shapes.");
        api.MapGet("/sums", (string[]? station, string[]? season, SurveyReports reports) =>
                reports.Sums(Selection.Parse(station, season))
            )
            .Named("listSums", "Sums over stations and over seasons. The last is the sum of all that were asked for.");
        api.MapGet("/queue", (int? limit, string? study, SurveyQueue queue) =>
                queue.Waiting().Where(draw => study is null || study.Equals(draw.Study, StringComparison.OrdinalIgnoreCase)).Take(limit ?? int.MaxValue)
            )
            .Named("getQueue", "The drawn days that wait to be screened, the most useful first.");
        api.MapGet("/export/{kind}.csv", (string kind, string[]? station, string[]? season, string? study, string? site, Exporter exporter) =>
            {
                var known = Vocabulary.Parse<ExportKind>(kind)
                    ?? throw new ReviewException(Refusal.NotFound, "There is no such export.");
                var file = new MemoryStream();
                using (var text = new StreamWriter(file, new UTF8Encoding(false), leaveOpen: true))
                {
                    exporter.Write(known, Selection.Parse(station, season) with { Study = study }, text, _ => { }, site);
                }

                file.Position = 0;
                return Results.File(file, "text/csv; charset=utf-8", $"roostcount-{known.Word()}.csv");
            })
            .Named("export", $"CSV of {string.Join(", ", Enum.GetValues<ExportKind>().Select(kind => kind.Word()))}.")
            .Produces<string>(contentType: "text/csv");
    }

    public static void MapAcceptances(RouteGroupBuilder acceptances)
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
                    rulings.WithdrawAcceptance(id, new(caller.Name, clock.UtcNow(), null), survey);
                    return TypedResults.NoContent();
                }
            )
            .Named("withdrawAcceptance", "Takes an acceptance back. Both stay stored.");
    }
}
