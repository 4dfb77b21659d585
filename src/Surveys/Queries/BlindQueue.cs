using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Queries;

/// <summary>The screened days that wait for a blind second review. Each day's lot follows from its survey's seed, so no draw is stored.</summary>
internal sealed class BlindQueue(MeasurementSettings settings)
{
    public bool IsOn => settings.BlindShare > 0;

    /// <summary>Those that were screened longest ago come first, since they are the least remembered.</summary>
    /// <param name="reviewer">Gets a day that they have screened only if nobody else could take it. Null for everyone's days.</param>
    public List<StationDay> Waiting(RoostContext db, string? reviewer)
    {
        if (!IsOn)
        {
            return [];
        }

        var done = db.SecondReviews.Standing(db, Withdrawable.SecondReview).Select(second => second.DayId);
        var screened =
            from day in db.DaysInTotals()
            join review in db.Reviews on day.ReviewId equals review.Id
            join survey in db.Surveys on day.SurveyId equals survey.Id
            where day.Gap == null && !review.IsImported && review.DayRevision == day.Revision && !done.Contains(day.Id)
            where review.Outcome == ReviewOutcome.Screened || review.Outcome == ReviewOutcome.NoRoosts
            orderby review.Id
            select new { day.Id, day.Station, day.Date, survey.Seed };
        var drawn = screened.AsEnumerable().Where(day => Dice.Uniform($"{day.Seed} blind {day.Station} {day.Date.Iso()}") < settings.BlindShare).ToList();
        var ids = drawn.ConvertAll(day => day.Id);
        var seenBy = db.Reviews.Where(review => ids.Contains(review.DayId)).Select(review => new { review.DayId, review.Reviewer }).ToLookup(one => one.DayId, one => one.Reviewer);
        var active = db.Reviewers.Where(one => one.RevokedAt == null).Select(one => one.Name).ToList();
        return [.. drawn.Where(day => !seenBy[day.Id].Contains(reviewer) || !active.Except(seenBy[day.Id]).Any()).Select(day => new StationDay(day.Station, day.Date))];
    }
}
