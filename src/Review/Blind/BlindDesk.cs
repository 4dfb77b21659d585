using Roostcount.Review.Access;
using Roostcount.Review.Screening;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Blind;

/// <summary>Hands out days to screen blind, and takes in their second reviews.</summary>
internal sealed class BlindDesk(Ledger ledger, BlindQueue queue, DayViewer viewer, ScreeningDesk desk)
{
    public List<StationDay> Waiting(Caller caller) => ledger.Read(db => queue.Waiting(db, caller.Name));

    public BlindDay Open(string station, DateOnly date, Caller caller)
    {
        var day = ledger.Read(db => RequireWaiting(db, LabelledDay.Load(db, station, date), caller)).Day;
        var view = viewer.View(station, date);
        return new(
            view.Station,
            view.Season,
            date,
            VersionOf(day),
            view.Origin,
            view.Simulated,
            view.Site,
            view.Sun,
            view.SunEvent,
            view.Scans,
            [.. InBlindOrder(day).Select((track, index) => new BlindTrack(index + 1, [.. track.Boxes.Select(OpenDay.At)]))],
            view.GrowthMetresPerSecond,
            view.HiddenByRain,
            view.IsMostlyHidden
        );
    }

    /// <summary>As for any day, without the detector's scores.</summary>
    public async Task<CountedTrack> CountAsync(string station, DateOnly date, IReadOnlyList<CircleAt> circles, CancellationToken cancel)
    {
        var counted = await desk.CountAsync(station, date, circles, cancel);
        return counted with { Boxes = [.. counted.Boxes.Select(box => box with { Score = null, Variants = null })] };
    }

    /// <summary>A track that the submission does not list is taken for no roost.</summary>
    public async Task<BlindReceipt> SubmitAsync(string station, DateOnly date, Submission submission, Caller caller, CancellationToken cancel)
    {
        var open = viewer.Open(station, date);
        if (submission.Key is not null && ledger.Read(db => SentBefore(db, open.Day, submission.Key, caller)) is { } stored)
        {
            return new(stored.Id, stored.Birds);
        }

        Require.That(submission.Outcome != ReviewOutcome.Later, "A blind day need not be put off. It stays in the queue until it is submitted.");
        RequireCurrent(open.Day, submission.Version);
        var whole = submission with { Version = open.Screening.Version, Tracks = OnOwnNumbers(open.Day, submission.Tracks ?? []) };
        SubmissionRules.RequireFitting(open.Screening, whole);
        var review = await desk.ReviewOfAsync(open, whole, caller, cancel);
        return ledger.WriteWithoutRules(db =>
        {
            var day = RequireWaiting(db, LabelledDay.Load(db, station, date), caller);
            RequireCurrent(day.Day, submission.Version);
            var second = db.SecondReviews.Add(SecondOf(day, review)).Entity;
            db.SaveChanges();
            return new BlindReceipt(second.Id, second.Birds);
        });
    }

    public static List<DayTrack> InBlindOrder(Day day) =>
        [.. day.Tracks.OrderBy(track => (track.Boxes[0].Time, track.Boxes[0].XMetres, track.Boxes[0].YMetres, track.Boxes[0].RadiusMetres))];

    // A day's usual version would tell when it was reviewed.
    private static string VersionOf(Day day) => new DayVersion(day.Revision, Review: 0).ToString();

    private static void RequireCurrent(Day day, string version)
    {
        if (version != VersionOf(day))
        {
            throw new ReviewException(Refusal.Conflict, "This day was counted again after you opened it, and has new tracks. Open it again.");
        }
    }

    /// <summary>Every track with its circles, so that nothing of the first review is taken over.</summary>
    private static List<TrackVerdict> OnOwnNumbers(Day day, IReadOnlyList<TrackVerdict> given)
    {
        var tracks = InBlindOrder(day);
        Require.That(given.All(verdict => verdict is not null), "No track may be null.");
        var numbers = given.Select(verdict => verdict.Number).OfType<int>().ToList();
        Require.That(numbers.TrueForAll(number => number >= 1 && number <= tracks.Count), $"This day's tracks are numbered from 1 to {tracks.Count}.");
        Require.That(numbers.Distinct().Count() == numbers.Count, "A track is listed twice.");
        var found =
            from track in tracks.Index()
            let verdict = given.FirstOrDefault(one => one.Number == track.Index + 1) ?? new(TrackLabel.NonRoost)
            select verdict with { Number = track.Item.Number, Circles = verdict.Circles ?? [.. track.Item.Boxes.Select(OpenDay.At)] };
        return [.. found, .. given.Where(verdict => verdict.Number is null)];
    }

    private static SecondReview? SentBefore(RoostContext db, Day day, string key, Caller caller) =>
        db.SecondReviews.Standing(db, Withdrawable.SecondReview).FirstOrDefault(one => one.DayId == day.Id && one.Key == key && one.Reviewer == caller.Name);

    private static SecondReview SecondOf(LabelledDay day, DayReview review) =>
        new()
        {
            DayId = day.Day.Id,
            FirstId = day.Review!.Id,
            Reviewer = review.Reviewer,
            At = review.At,
            Outcome = review.Outcome,
            Birds = review.Birds!.Value,
            Reason = review.Reason,
            Notes = review.Notes,
            Tracks = review.Tracks,
            Basis = review.Basis!,
            Guessed = day.Reviews.Any(one => one.IsImported) ? null : [.. day.Day.Tracks.Where(track => day.Guess(track).IsRoost()).Select(track => track.Number)],
            SecondsActive = review.SecondsActive,
            Key = review.Key,
        };

    private LabelledDay RequireWaiting(RoostContext db, LabelledDay day, Caller caller)
    {
        var key = new StationDay(day.Day.Station, day.Day.Date);
        if (queue.Waiting(db, caller.Name).Contains(key))
        {
            return day;
        }

        var why =
            !queue.IsOn ? "Blind screening is off. Set measurement.blindShare in the config, and restart the server."
            : queue.Waiting(db, reviewer: null).Contains(key) ? $"You have screened {key}, so its second review is for another reviewer."
            : db.SecondReviews.Standing(db, Withdrawable.SecondReview).Any(one => one.DayId == day.Day.Id) ? $"{key} has its second review already."
            : $"{key} does not wait for a second review. Take a day from the blind queue.";
        throw new ReviewException(Refusal.Conflict, why);
    }
}
