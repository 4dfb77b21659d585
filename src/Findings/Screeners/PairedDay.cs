using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement.Checks;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Screeners;

/// <summary>A day's second review, with the first as it stood then. Later corrections stay out, since they would flatter the agreement.</summary>
/// <param name="Id">Of the second review.</param>
/// <param name="SecondBirds">Null if it says that the day cannot be judged.</param>
internal sealed record PairedDay(int Id, string Station, DateOnly Date, string FirstBy, double FirstBirds, string SecondBy, double? SecondBirds, bool IsSettled)
{
    /// <summary>Null if the second review says that the day cannot be judged, or lacked scans that the first had.</summary>
    internal ReviewPair? Pair { get; init; }

    /// <summary>An earlier second review of the day was taken back.</summary>
    internal bool IsRedone { get; init; }

    /// <summary>In the order in which the second reviews were made.</summary>
    public static List<PairedDay> Load(RoostContext db, Selection selection, RulesInForce rules)
    {
        var stored =
            from second in db.SecondReviews.Standing(db, Withdrawable.SecondReview)
            join first in db.Reviews on second.FirstId equals first.Id
            join day in db.DaysInTotals() on second.DayId equals day.Id
            orderby second.Id
            let isRedone = db.SecondReviews.Any(other => other.DayId == second.DayId && other.Id < second.Id)
            select new { second, first, day.SurveyId, day.Date, isRedone, IsSettled = db.Settlements.Any(one => one.SecondId == second.Id) };
        var rows = stored.AsNoTracking().ToList();
        var surveys = rows.Count == 0 ? [] : selection.From(db).ToDictionary(survey => survey.Id);
        return
        [
            .. from row in rows
            where surveys.ContainsKey(row.SurveyId)
            let survey = surveys[row.SurveyId]
            let pair = PairOf(row.first, row.second, rules.For(survey))
            let isJudged = row.second.Outcome != ReviewOutcome.CannotJudge
            select new PairedDay(row.second.Id, survey.Station, row.Date, pair.FirstBy, pair.FirstBirds, pair.SecondBy, isJudged ? pair.SecondBirds : null, row.IsSettled)
            {
                Pair = isJudged && !(row.second.Basis.IsUnsearched && row.first.Basis?.IsUnsearched == false) ? pair : null,
                IsRedone = row.isRedone,
            },
        ];
    }

    private static ReviewPair PairOf(DayReview first, SecondReview second, RulesInForce rules) =>
        new(first.Reviewer, second.Reviewer, TrackMatching.Of((first.Tracks, rules.ScaleOf(first.Basis?.Settings)), (second.Tracks, rules.ScaleOf(second.Basis.Settings)), second.Guessed));
}
