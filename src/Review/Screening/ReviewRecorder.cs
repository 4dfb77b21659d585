using Roostcount.Review.Access;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Screening;

/// <summary>Stores a review, decides its day again and makes the survey's next draws, all in one transaction.</summary>
internal sealed class ReviewRecorder(Ledger ledger, DayKeeper dayKeeper, SurveyQueue queue, SurveyTotals totals)
{
    /// <param name="version">The day's version as the reviewer saw it.</param>
    /// <exception cref="ReviewException">The day has changed since.</exception>
    public Receipt Store(StationDay day, DayReview review, string version, Caller caller) =>
        ledger.Write(
            (db, rules) =>
            {
                var current = LabelledDay.Load(db, day.Station, day.Date);
                SubmissionRules.RequireCurrent(current, version);
                var survey = db.Surveys.Find(current.Day.SurveyId)!;
                var wasScored = survey.Summary is not null;
                db.Reviews.Add(review);
                dayKeeper.Settle(db, rules, day.Station, [day.Date]);
                Drafts.Discard(db, current.Day, caller);
                queue.TopUp(db, survey, isOnlyReviewed: wasScored);
                var reviewed = current with { Reviews = [review] };
                return new Receipt(review.Id, review.Birds, reviewed.Version, totals.Of(db, survey));
            }
        );

    /// <summary>The answer once more, if the day's latest review is the one that the caller sent with this key.</summary>
    public Receipt? ReceiptFor(LabelledDay day, string key, Caller caller) =>
        day.Reviews is [.., var last] && last.Key == key && last.Reviewer == caller.Name
            ? ledger.Read(db =>
                db.Reviews.Standing(db, Withdrawable.Review).Any(review => review.Id == last.Id)
                    ? new Receipt(last.Id, last.Birds, day.Version, totals.Of(db, db.Surveys.Find(day.Day.SurveyId)!))
                    : null
            )
            : null;

    /// <summary>
    /// Does the slow part of storing a review and takes it back, so that the first real review does not wait for the compiler.
    /// </summary>
    public void WarmUp(WaitingDraw draw) =>
        ledger.WriteWithoutRules(
            db =>
            {
                var survey = db.Surveys.Single(survey => survey.Station == draw.Station && survey.Season == draw.Season);
                survey.Summary = null;
                queue.TopUp(db, survey, isOnlyReviewed: draw.Study is not null);
                return db.SaveChanges();
            },
            commit: false
        );
}
