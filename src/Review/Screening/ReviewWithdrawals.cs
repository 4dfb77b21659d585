using Roostcount.Review.Access;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Review.Screening;

/// <summary>Takes a review back, or lets an earlier one count again. Nothing is deleted, so each undoes the other.</summary>
internal sealed class ReviewWithdrawals(Ledger ledger, EvidenceDesk evidence, Drafts drafts, SurveyTotals totals, TimeProvider clock)
{
    /// <param name="reopens">Its work becomes the caller's draft.</param>
    public SurveyTotal TakeBack(string station, DateOnly date, int review, Caller caller, bool reopens)
    {
        var day = Holding(station, date, review);
        evidence.Withdraw(Withdrawable.Review, review, new(caller.Name, clock.UtcNow(), null));
        if (reopens)
        {
            drafts.Reopen(station, date, day.Reviews.Single(one => one.Id == review), caller);
        }

        return TotalOf(day);
    }

    /// <summary>As with a new review, the caller's draft goes.</summary>
    /// <param name="version">The day's, as it was read.</param>
    public SurveyTotal Restore(string station, DateOnly date, int review, string version, Caller caller)
    {
        var day = Holding(station, date, review);
        SubmissionRules.RequireCurrent(day, version);
        evidence.Reinstate(Withdrawable.Review, review, new(day.Day.Station, date), new(caller.Name, clock.UtcNow(), null));
        drafts.DiscardEverywhere(station, date, caller);
        return TotalOf(day);
    }

    private LabelledDay Holding(string station, DateOnly date, int review)
    {
        var day = ledger.Read(db => LabelledDay.Load(db, station, date));
        return day.Reviews.FirstOrDefault(one => one.Id == review) switch
        {
            null => throw new ReviewException(Refusal.NotFound, $"This day has no review {review}."),
            { IsImported: true } => throw new ReviewException(
                Refusal.Invalid,
                "This review came with an import. Take that back with `roostcount import --undo ID`, or submit a correction."
            ),
            _ => day,
        };
    }

    private SurveyTotal TotalOf(LabelledDay day) =>
        ledger.Read(db => totals.Of(db, db.Surveys.Single(survey => survey.Id == day.Day.SurveyId)));
}
