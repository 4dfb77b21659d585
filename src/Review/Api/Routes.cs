using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Review.Exports;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Api;

/// <summary>The HTTP API.</summary>
internal static class Routes
{
    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api");
        api.MapGet("/surveys", (SurveyLedger ledger) => ledger.Totals());
        api.MapGet("/queue", (SurveyLedger ledger) => ledger.Queue());
        api.MapGet("/export/{kind}.csv", (string kind, Exporter exporter) =>
        {
            var known = Vocabulary.Parse<ExportKind>(kind) ?? throw new ReviewException(Refusal.NotFound, "There is no such export.");
            using var text = new StringWriter();
            exporter.Write(known, text);
            return Results.File(Encoding.UTF8.GetBytes(text.ToString()), "text/csv; charset=utf-8", $"roostcount-{known.Word()}.csv");
        });

        var day = api.MapGroup("/days/{station}/{date}");
        day.MapGet("/", (string station, string date, ScreeningDesk desk) => desk.Open(station, Date(date)));
        day.MapGet("/frames", (string station, string date, Database database, PreparedDays prepared, CancellationToken cancel) =>
            prepared.GetAsync(Day(database, station, date), cancel));
        day.MapGet("/frames/{id}.png", async (string station, string date, string id, Database database, PreparedDays prepared, CancellationToken cancel) =>
            Results.File(await prepared.PictureAsync(Day(database, station, date), id, cancel), "image/png"));
        day.MapPost("/count", (string station, string date, List<CircleAt> circles, ScreeningDesk desk, CancellationToken cancel) =>
            desk.CountAsync(station, Date(date), circles, cancel));
        day.MapPost("/reviews", async (string station, string date, Submission submission, ScreeningDesk desk, QueuePreparer preparer, CancellationToken cancel) =>
        {
            var receipt = await desk.SubmitAsync(station, Date(date), submission, Environment.UserName, cancel);
            preparer.Wake();
            return receipt;
        });
    }

    private static Day Day(Database database, string station, string date) => database.Read(db => ScreeningDay.Find(db.Days, station, Date(date)));

    private static DateOnly Date(string text) => DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        ? date
        : throw new ReviewException(Refusal.Invalid, "Write the date as 2025-08-01.");
}
