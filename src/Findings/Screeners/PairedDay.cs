using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement.Checks;
using Roostcount.Review;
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
    /// <summary>Null if the second review says that the day cannot be judged.</summary>
    internal ReviewPair? Pair { get; init; }

    /// <summary>In the order in which the second reviews were made.</summary>
    public static List<PairedDay> Load(RoostContext db, Selection selection, RulesInForce rules)
    {
        var stored =
            from second in db.SecondReviews.Standing(db, Withdrawable.SecondReview)
            join first in db.Reviews on second.FirstId equals first.Id
            join day in db.DaysInTotals() on second.DayId equals day.Id
            orderby second.Id
            select new { second, first, day.SurveyId, day.Date, IsSettled = db.Settlements.Any(one => one.SecondId == second.Id) };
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
                Pair = isJudged ? pair : null,
            },
        ];
    }

    private static ReviewPair PairOf(DayReview first, SecondReview second, RulesInForce rules)
    {
        var (firstScale, secondScale) = (rules.ScaleOf(first.Basis?.Settings), rules.ScaleOf(second.Basis.Settings));
        var unmatched = second.Tracks.ToList();
        List<JudgedTrack> tracks = [];
        foreach (var track in first.Tracks)
        {
            var twin = unmatched.Find(other => AreOne(track, other));
            unmatched.RemoveAll(other => ReferenceEquals(other, twin));
            tracks.Add(Judged(track.Number, BirdsOf(track) * firstScale, BirdsOf(twin) * secondScale));
        }

        return new(first.Reviewer, second.Reviewer, [.. tracks, .. unmatched.Select(track => Judged(track.Number, null, BirdsOf(track) * secondScale))]);

        JudgedTrack Judged(int? number, double? byFirst, double? bySecond) =>
            new(byFirst, bySecond, number is not null, number is { } found ? second.Guessed?.Contains(found) : null);
    }

    private static double? BirdsOf(ReviewedTrack? track) => track?.Label.IsRoost() == true ? track.Birds : null;

    /// <summary>Drawn roosts are one if either lies on the other.</summary>
    private static bool AreOne(ReviewedTrack one, ReviewedTrack other) =>
        one.Number == other.Number
        && (one.Number is not null || one.Boxes.ToTrack().Repeats(other.Boxes.ToTrack()) || other.Boxes.ToTrack().Repeats(one.Boxes.ToTrack()));
}
