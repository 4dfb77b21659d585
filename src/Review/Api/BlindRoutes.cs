using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Roostcount.Findings;
using Roostcount.Review.Access;
using Roostcount.Review.Blind;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Surveys.Basics;
using static Roostcount.Review.Api.DayRoutes;

namespace Roostcount.Review.Api;

/// <summary>The routes of blind screening. None under /blind-days tells a label, a probability or a sum that rests on them.</summary>
internal static class BlindRoutes
{
    public static void MapBlind(this RouteGroupBuilder api)
    {
        api.MapGet("/blind-days", (Caller caller, BlindDesk desk) => desk.Waiting(caller))
            .Named("getBlindQueue", "The screened days that wait for your blind second review.");
        MapDay(api.MapGroup("/blind-days/{station}/{date}"));
        api.MapGet("/agreement", (ChecksDesk checks) => checks.Agreement(new()))
            .Named("getAgreement", "How far the screeners agree, and the days that have a second review.");
        MapSecondReview(api.MapGroup("/second-reviews/{id}"));
    }

    private static void MapDay(RouteGroupBuilder day)
    {
        day.MapGet("", (string station, string date, Caller caller, BlindDesk desk) => desk.Open(station, Date(date), caller))
            .Named("getBlindDay", "A day's scans and circles, with no label, guess, review or count.");

        // How much of a scan was read would tell whether it has a likely track.
        day.MapGet("/frames", async (string station, string date, DayViewer viewer, PreparedDays prepared, CancellationToken cancel) =>
                (await prepared.GetAsync(viewer.ToShow(station, Date(date)), cancel)).Select(scan => scan with { PartOfBytes = null })
            )
            .Named("listBlindFrames", "The scans that can be shown.")
            .ProducesProblem(503);
        day.MapGet("/frames/{id}.png", PictureAsync).Named("getBlindFrame", "As for any day.").Produces<byte[]>(contentType: "image/png");
        day.MapPost("/count", (string station, string date, List<CircleAt> circles, BlindDesk desk, CancellationToken cancel) =>
                desk.CountAsync(station, Date(date), circles, cancel)
            )
            .Named("countBlindTrack", "The birds in each circle of a track, and in the whole. Nothing is stored.");
        day.MapPost("/reviews", (string station, string date, Submission submission, Caller caller, BlindDesk desk, CancellationToken cancel) =>
                desk.SubmitAsync(station, Date(date), submission, caller, cancel)
            )
            .Named("submitSecondReview", "Stores a second review, which moves no total. A track that is not listed is taken for no roost.");
    }

    private static void MapSecondReview(RouteGroupBuilder review)
    {
        review.MapGet("", (int id, SettlingDesk desk) => desk.Compare(id)).Named("compareReviews", "A second review, beside the first.");
        review
            .MapPost("/settlements", (int id, SettlementRequest request, Caller caller, SettlingDesk desk, TimeProvider clock) =>
                desk.Settle(id, request, new(caller.Name, clock.UtcNow(), null))
            )
            .Named("settleDay", "Says which of the two counts. The agreement stays as it was.");
        review
            .MapDelete("", (int id, Caller caller, SettlingDesk desk, TimeProvider clock) =>
            {
                desk.TakeBack(id, new(caller.Name, clock.UtcNow(), null));
                return TypedResults.NoContent();
            })
            .Named("withdrawSecondReview", "Takes a second review back, unless its day has been settled. It stays stored.");
    }
}
