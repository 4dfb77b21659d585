using Microsoft.EntityFrameworkCore;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Exports;

/// <summary>One review, whether it counts, was overtaken, was taken back, or is a blind second one.</summary>
/// <param name="Review">A second review is given in the same shape.</param>
/// <param name="Second">Null unless it is one.</param>
internal sealed record ReviewRow(Survey Survey, Day Day, DayReview Review, double Scale, SecondReview? Second, bool IsWithdrawn, Settlement? Settlement)
{
    public static readonly CsvTable<ReviewRow> Table = new()
    {
        { "station", row => row.Survey.Station },
        { "season", row => row.Survey.Season },
        { "date", row => row.Day.Date },
        { "review", row => row.Second is null ? $"review-{row.Review.Id}" : $"second-{row.Second.Id}" },
        { "kind", row => row.Second is not null ? "blind" : row.Review.IsImported ? "imported" : row.Review.Restored is not null ? "copy" : "guided" },
        { "reviewer", row => row.Review.Reviewer },
        { "reviewed_at", row => row.Review.At },
        { "outcome", row => row.Review.Outcome.Word() },
        { "birds", row => row.HasCount ? Cells.Birds(row.Review.Birds * row.Scale) : null },
        { "roosts", row => row.HasCount ? row.Review.Tracks.Count(track => track.Label.IsRoost()) : null },
        { "added_roosts", row => row.HasCount ? row.Review.Tracks.Count(track => track.Number is null && track.Label.IsRoost()) : null },
        { "counts", row => row.Second is null && row.Review.Id == row.Day.ReviewId },
        { "withdrawn", row => row.IsWithdrawn },
        { "paired_with", row => row.Second is null ? null : $"review-{row.Second.FirstId}" },
        { "settled_for", row => row.Settlement is null ? null : row.Settlement.TookSecond ? "second" : "first" },
        { "settled_by", row => row.Settlement?.Signature.By },
        { "seconds_active", row => row.Review.SecondsActive },
        { "reason", row => row.Review.Reason },
        { "notes", row => row.Review.Notes },
    };

    private bool HasCount => Review is { Birds: not null, Outcome: not ReviewOutcome.CannotJudge };

    /// <summary>By date, and then as they were stored, with the second reviews last.</summary>
    public static IEnumerable<ReviewRow> Of(RoostContext db, Survey survey, RulesInForce rules)
    {
        var days = LabelledDay.Load(db, survey, withTracks: false);
        var ids = days.ConvertAll(day => day.Day.Id);
        var seconds = db.SecondReviews.AsNoTracking().Where(second => ids.Contains(second.DayId)).OrderBy(second => second.Id).ToLookup(second => second.DayId);
        var settlements = db.Settlements.AsNoTracking().OrderBy(one => one.Id).ToLookup(one => one.SecondId);
        var withdrawn = db.Withdrawals.Select(one => new { one.Kind, one.TargetId }).AsEnumerable().Select(one => (one.Kind, one.TargetId)).ToHashSet();
        return days.SelectMany(day => day.Reviews.Select(review => First(day.Day, review)).Concat(seconds[day.Day.Id].Select(second => Blind(day.Day, second))));

        ReviewRow First(Day day, DayReview review) =>
            new(survey, day, review, rules.ScaleOf(review.Basis?.Settings), null, withdrawn.Contains((Withdrawable.Review, review.Id)), null);

        ReviewRow Blind(Day day, SecondReview second) =>
            new(survey, day, second.AsReview(day.Revision), rules.ScaleOf(second.Basis.Settings), second, withdrawn.Contains((Withdrawable.SecondReview, second.Id)), settlements[second.Id].LastOrDefault());
    }
}
