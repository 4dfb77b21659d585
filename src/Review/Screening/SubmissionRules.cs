using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Scoring;
using Roostcount.Tracking;

namespace Roostcount.Review.Screening;

/// <summary>What a review must be for its day. Each failure says what to change.</summary>
internal static class SubmissionRules
{
    private const int MostTracks = 500;
    private const int MostCircles = 200;
    private const double MostSecondsActive = 24 * 60 * 60;

    public static void RequireCurrent(LabelledDay day, string version)
    {
        if (version != day.Version)
        {
            var recounted = DayVersion.Parse(version)?.Revision != day.Day.Revision || day.Reviews.Count == 0;
            throw new ReviewException(
                Refusal.Conflict,
                recounted
                    ? "This day was counted again after you opened it, and has new tracks. Open it again."
                    : $"{day.Reviews[^1].Reviewer} reviewed this day after you opened it. Look at that review before you replace it."
            );
        }
    }

    public static void RequireFitting(LabelledDay day, Submission submission)
    {
        Require.That(
            submission is { SecondsOpen: null or >= 0, SecondsActive: null or (>= 0 and <= MostSecondsActive) },
            "secondsOpen and secondsActive are at least 0, and secondsActive is at most a day."
        );
        Require.That(day.Day.Status == DayStatus.Done, "This day has too few usable scans, so there is nothing to screen.");
        Require.That(
            submission.Outcome != ReviewOutcome.Later || day.Day.ScreenedBirds is null || day.Day.Gap == Gap.OldReview,
            "This day is already screened, so it cannot be put off."
        );
        Require.That(
            submission.Outcome != ReviewOutcome.CannotJudge || !string.IsNullOrWhiteSpace(submission.Reason),
            "Give the reason why the day cannot be judged."
        );

        // With no labels to keep, a note alone would quietly turn the day's count into the scorer's guess.
        var hasLabels = day.Labelling?.Id == day.Day.ReviewId && day.Labelling?.Birds is not null && day.Day.Gap != Gap.OldReview;
        Require.That(
            submission is not { Outcome: ReviewOutcome.Screened, Tracks: null, Notes: not null }
                || day.Day.ScreenedBirds is null
                || hasLabels,
            "This day's count rests on no labels of its present tracks, so a note alone would change it. List the tracks too."
        );
        RequireWellFormed(day, submission);
    }

    public static void RequireWellFormed(LabelledDay day, Submission submission)
    {
        var tracks = submission.Tracks ?? [];
        Require.That(
            tracks.Count <= MostTracks + day.Day.Tracks.Count && tracks.All(track => track is not null),
            $"A review may add up to {MostTracks} tracks, and none may be null."
        );
        tracks.Select(track => track.Note).Append(submission.Notes).Append(submission.Reason).Append(submission.Key).ToList().ForEach(Require.PlainText);

        // Only a draft gets here with an earlier count's numbers.
        var isOnOldTracks = submission.IsOnOldTracks(day);
        HashSet<int> listed = [];
        foreach (var track in tracks)
        {
            if (track.Number is { } number)
            {
                Require.That(isOnOldTracks || day.Day.Tracks.Exists(found => found.Number == number), $"This day has no track {number}.");
                Require.That(listed.Add(number), $"Track {number} is listed twice.");
            }

            Require.That(track.Circles is not null || track.Number is not null, "An added roost needs its circles.");
            if (track.Circles is not null)
            {
                RequireTrack(track.Circles);
                Require.That(
                    track.Circles.All(circle => double.IsFinite(circle.XMetres + circle.YMetres + circle.RadiusMetres)),
                    "A circle's place and radius must be finite numbers."
                );
            }
        }
    }

    public static void RequireTrack(IReadOnlyList<CircleAt> circles)
    {
        Require.That(
            circles.Count is > 0 and <= MostCircles && circles.All(circle => circle is not null),
            $"A track has 1 to {MostCircles} circles."
        );
        Require.That(
            circles.DistinctBy(circle => circle.Time).Count() == circles.Count,
            "A track has at most one circle on each scan."
        );
    }

    public static Circle RequireOnFrame(CircleAt at)
    {
        var circle = new Circle(at.XMetres, at.YMetres, at.RadiusMetres);
        Require.That(
            circle.IsOnFrame(),
            "A circle's centre must be on the frame, within 150 km east and north of the radar, and its radius between 0 and 150 km."
        );
        return circle;
    }
}
