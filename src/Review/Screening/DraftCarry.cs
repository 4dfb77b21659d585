using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Review.Screening;

/// <summary>Lets a draft outlive the tracks that it was made on, by the rule that carries a review's labels.</summary>
internal static class DraftCarry
{
    /// <summary>Whether the day has been counted again since the draft was made.</summary>
    public static bool IsOnOldTracks(this Submission draft, LabelledDay day) =>
        DayVersion.Parse(draft.Version) is { } version && version.Revision != day.Day.Revision;

    /// <summary>Whether nobody has reviewed the day since the draft was made.</summary>
    public static bool IsOnLatestReview(this Submission draft, LabelledDay day) =>
        DayVersion.Parse(draft.Version)?.Review == DayVersion.Parse(day.Version)?.Review;

    /// <summary>The draft with each track's circles, which it will need once the numbers mean something else.</summary>
    public static Submission StandingAlone(this Submission draft, LabelledDay day) =>
        draft.Tracks is null || draft.IsOnOldTracks(day) ? draft : draft with { Tracks = [.. draft.Tracks.Select(verdict => WithCircles(verdict, day))] };

    /// <summary>The draft on the tracks that the day has now, and what of it found no place there.</summary>
    public static (Submission Draft, List<string> NotCarried) Carried(this Submission draft, LabelledDay day)
    {
        if (!draft.IsOnOldTracks(day))
        {
            return (draft, []);
        }

        var version = DayVersion.Parse(draft.Version)!.Value;
        var hasCircles = (draft.Tracks ?? []).ToLookup(verdict => verdict.Circles is not null);
        var carry = new LabelCarry(day, [.. hasCircles[true].Select(AsTrack)], version.Revision, keepsCount: false);
        var unplaced = hasCircles[false].Select(verdict => $"The label {verdict.Label.Word()} of old track {verdict.Number} was saved without its circles.");
        var carried = draft with
        {
            Version = (version with { Revision = day.Day.Revision }).ToString(),
            Tracks = carry.Tracks().ConvertAll(AsVerdict),
        };
        return (carried, [.. carry.NotCarried(), .. unplaced]);
    }

    public static TrackVerdict AsVerdict(ReviewedTrack track) =>
        new(track.Label, track.Number, [.. track.Boxes.Select(OpenDay.At)], track.Note) { IsEdited = track.IsEdited };

    // A draft from before 1.2 does not say whose its circles are, so they are kept.
    private static ReviewedTrack AsTrack(TrackVerdict verdict) =>
        new(verdict.Number, verdict.Label, [.. verdict.Circles!.OrderBy(at => at.Time).Select(Uncounted)], null, verdict.Note)
        {
            IsEdited = verdict.IsEdited ?? true,
        };

    private static StoredBox Uncounted(CircleAt at) => new(at.Time, at.XMetres, at.YMetres, at.RadiusMetres, null, null);

    private static TrackVerdict WithCircles(TrackVerdict verdict, LabelledDay day)
    {
        if (day.Day.Tracks.Find(track => track.Number == verdict.Number) is not { } found)
        {
            return verdict;
        }

        List<CircleAt> detected = [.. found.Boxes.Select(OpenDay.At)];
        var circles = verdict.Circles ?? detected;
        return verdict with { Circles = circles, IsEdited = !circles.SequenceEqual(detected) };
    }
}
