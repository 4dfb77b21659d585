using Microsoft.EntityFrameworkCore;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;

namespace Roostcount.Review.Blind;

/// <summary>Shows a day's two reviews side by side, and lets a person say which counts. Only that can make a second review move a total.</summary>
internal sealed class SettlingDesk(Ledger ledger, DayKeeper dayKeeper, SurveyQueue queue, SurveyTotals totals)
{
    private static readonly TimeSpan TimeToTakeBack = TimeSpan.FromMinutes(1);

    public Comparison Compare(int id) => ledger.Read(db => Compare(db, Find(db, id)));

    public SurveyTotal Settle(int id, SettlementRequest request, Signature signature) =>
        ledger.Write((db, rules) =>
        {
            var second = Find(db, id);
            var day = DayOf(db, second);
            SubmissionRules.RequireCurrent(day, request.Version);
            var whyClosed = Compare(db, second).WhyClosed;
            Require.That(whyClosed is null, whyClosed!);
            var first = db.Reviews.AsNoTracking().Single(review => review.Id == second.FirstId);
            var chosen = request.TakesSecond ? second.AsReview(first.DayRevision) : first;
            if (chosen.Id != day.Day.ReviewId)
            {
                (chosen.Id, chosen.Key, chosen.Restored) = (0, null, signature);
                db.Reviews.Add(chosen);
                dayKeeper.Settle(db, rules, day.Day.Station, [day.Day.Date]);
            }

            db.Settlements.Add(new() { SecondId = id, ReviewId = chosen.Id, TookSecond = request.TakesSecond, Signature = signature });
            var survey = db.Surveys.Find(day.Day.SurveyId)!;
            queue.TopUp(db, survey);
            return totals.Of(db, survey);
        });

    /// <summary>For a slip of the hand. Later its reviewer may have seen the first review, and could not screen the day blind again.</summary>
    public void TakeBack(int id, Signature signature) =>
        ledger.WriteWithoutRules(db =>
        {
            var second = Find(db, id);
            Require.That(!db.Settlements.Any(one => one.SecondId == id), "This day has been settled, so its second review stays.");
            Require.That(
                second.Reviewer == signature.By && signature.At - second.At <= TimeToTakeBack,
                "Only its reviewer can take a second review back, and only at once. If it is wrong, settle the day for the first."
            );
            EvidenceDesk.StoreWithdrawal(db, Withdrawable.SecondReview, id, signature, exists: true);
        });

    private static SecondReview Find(RoostContext db, int id) =>
        db.SecondReviews.Standing(db, Withdrawable.SecondReview).AsNoTracking().SingleOrDefault(one => one.Id == id)
        ?? throw new ReviewException(Refusal.NotFound, $"There is no second review {id}, or it was taken back.");

    private static LabelledDay DayOf(RoostContext db, SecondReview second)
    {
        var day = db.Days.Find(second.DayId)!;
        return LabelledDay.Load(db, day.Station, day.Date);
    }

    private static ComparedReview Shown(DayReview review, RulesInForce rules)
    {
        var scale = rules.ScaleOf(review.Basis?.Settings);
        List<ReviewedTrack> tracks = [.. review.Tracks.Select(track => track with { Boxes = track.Boxes.Scaled(scale), Birds = track.Birds * scale })];
        return new(review.Reviewer, review.At, review.Outcome, review.Birds!.Value * scale, review.Reason, review.Notes, tracks);
    }

    private Comparison Compare(RoostContext db, SecondReview second)
    {
        var day = DayOf(db, second);
        var rules = ledger.Rules(db).For(db.Surveys.Find(day.Day.SurveyId));
        var first = day.Reviews.Single(review => review.Id == second.FirstId);
        var settled = db.Settlements.Where(one => one.SecondId == second.Id).OrderBy(one => one.Id).LastOrDefault();
        var isOutdated = first.DayRevision != day.Day.Revision || day.Day.Gap == Gap.OldReview || !rules.CountLike(second.Basis.Settings);
        return new(
            second.Id,
            day.Day.Station,
            day.Day.Date,
            day.Version,
            Shown(first, rules),
            Shown(second.AsReview(first.DayRevision), rules),
            day.Day.Gap == Gap.NotJudged ? null : day.Day.ScreenedBirds,
            isOutdated ? "The day has other tracks, scans or settings than these reviews rest on. Open the day, and screen it as it is now." : null,
            settled is null ? null : $"{settled.Signature.By} chose the {(settled.TookSecond ? "second" : "first")} review on {settled.Signature.At:yyyy-MM-dd}.",
            isOutdated ? [] : BlindDesk.InBlindOrder(day.Day).ConvertAll(track => track.Number)
        );
    }
}
