using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Review.Access;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Surveys.Basics;

namespace Roostcount.Review.Api;

/// <param name="Version">The day's version as it was read. If the day has changed since, nothing is restored.</param>
internal sealed record RestorationRequest(string Version);

/// <summary>The routes of one station-day: its scans, reviews and drafts.</summary>
internal static class DayRoutes
{
    public static void MapDay(RouteGroupBuilder day)
    {
        day.MapGet("", (string station, string date, ScreeningDesk desk) => desk.Open(station, Date(date)))
            .Named("getDay", "A day's scans, tracks and reviews. The date is local, as 2025-08-01.");
        day.MapGet(
                "/frames",
                (string station, string date, ScanLookout lookout, CancellationToken cancel) =>
                    lookout.ShowAsync(station, Date(date), cancel)
            )
            .Named(
                "listFrames",
                "The scans that can be shown, which may be fewer than the day has. "
                    + "The first call fetches them from the source, and may take a minute."
            )
            .ProducesProblem(503);
        day.MapGet("/frames/{id}.png", PictureAsync)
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

    public static void MapReviewWithdrawals(RouteGroupBuilder review)
    {
        review
            .MapDelete("", (string station, string date, int id, bool? reopen, Caller caller, ReviewWithdrawals withdrawals) =>
                withdrawals.TakeBack(station, Date(date), id, caller, reopen == true)
            )
            .Named(
                "withdrawReview",
                "Takes a review back, so that the one before it counts, if any. It stays stored. With reopen, its work becomes your draft."
            );
        review
            .MapPost(
                "/restorations",
                (string station, string date, int id, RestorationRequest request, Caller caller, ReviewWithdrawals withdrawals) =>
                    withdrawals.Restore(station, Date(date), id, request.Version, caller)
            )
            .Named("restoreReview", "Stores an earlier or withdrawn review again, as the latest, and notes who did so. Your draft goes.");
    }

    public static void MapDrafts(RouteGroupBuilder day)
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

    public static async Task<IResult> PictureAsync(string station, string date, string id, DayViewer viewer, PreparedDays prepared, CancellationToken cancel) =>
        Results.File(await prepared.PictureAsync(viewer.ToShow(station, Date(date)), id, cancel), "image/png");

    public static DateOnly Date(string text)
    {
        var isDate = DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        Require.That(isDate, "Write the date as 2025-08-01.");
        return date;
    }
}
