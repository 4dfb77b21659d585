using Roostcount.Review;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Scoring;

/// <summary>
/// The one rule by which labels follow their rings to the tracks that a day has now, for reviews and for drafts. docs/screening.md
/// gives it in words.
/// </summary>
internal sealed class LabelCarry
{
    private readonly LabelledDay _day;
    private readonly IReadOnlyList<ReviewedTrack> _earlier;
    private readonly bool _keepsCount;

    // By the number of each of today's tracks that has one, the earlier track of the same ring.
    private readonly Dictionary<int, ReviewedTrack> _sameRing = [];
    private readonly HashSet<int> _twins = [];
    private readonly List<ReviewedTrack> _unmatched;

    /// <param name="revision">The day's, when the earlier tracks were labelled.</param>
    /// <param name="keepsCount">They are of a review that still stands, so no track may begin to count, or count other birds.</param>
    public LabelCarry(LabelledDay day, IReadOnlyList<ReviewedTrack> earlier, int revision, bool keepsCount)
    {
        _day = day;
        _earlier = earlier;
        _keepsCount = keepsCount;
        _unmatched = [.. earlier];
        foreach (var track in day.Day.Tracks)
        {
            if (day.TwinOf(track, earlier, revision) is { } twin)
            {
                _twins.Add(track.Number);
                Match(track, twin);
            }
        }

        MatchAlike();
    }

    /// <summary>Today's tracks in order, and then the added ones. Their birds are left to their boxes.</summary>
    public List<ReviewedTrack> Tracks() => [.. _day.Day.Tracks.Select(Labelled), .. Added().Select(seen => seen with { Number = null })];

    /// <summary>What found no place, has no earlier label, or may no longer fit, a sentence each.</summary>
    public IEnumerable<string> NotCarried()
    {
        foreach (var (index, _) in Added().Index().Where(added => added.Item.Number is not null))
        {
            yield return $"A{index + 1} was one of the detector's tracks, and none matches it now. It is kept as an added roost.";
        }

        var gone = _unmatched.Where(seen => !IsKept(seen)).ToLookup(seen => string.IsNullOrEmpty(seen.Note));
        foreach (var seen in gone[false])
        {
            yield return $"A track that was labelled {seen.Label.Word()} is gone. Its note was “{seen.Note}”.";
        }

        if (gone[true].Count() is > 0 and var count)
        {
            yield return $"{Vocabulary.Count(count, "track")} that did not count {(count == 1 ? "is" : "are")} gone.";
        }

        foreach (var track in _day.Day.Tracks.Where(track => !_sameRing.ContainsKey(track.Number) && Labelled(track).Label.IsRoost()))
        {
            yield return $"Track {track.Number} is new, and counts by the scorer's guess.";
        }

        foreach (var doubt in _day.Day.Tracks.Select(DoubtAbout).OfType<string>())
        {
            yield return doubt;
        }
    }

    /// <summary>A roost that no track stands for any more is not lost, and nor is anything that a person drew.</summary>
    private static bool IsKept(ReviewedTrack seen) => seen.Label.IsRoost() || seen.Number is null;

    private static bool AreAlike(ReviewedTrack seen, DayTrack track)
    {
        var one = seen.Boxes.ToTrack();
        var other = track.Boxes.ToTrack();
        return one.Repeats(other) || other.Repeats(one);
    }

    private static double Likeness(ReviewedTrack seen, DayTrack track)
    {
        var overlaps = seen.Boxes.Join(track.Boxes, box => box.Time, box => box.Time, (one, other) => one.Circle().Overlap(other.Circle()));
        return overlaps.Sum() / Math.Max(seen.Boxes.Count, track.Boxes.Count);
    }

    /// <summary>Where the detector now sees more of a ring than there was when it was labelled.</summary>
    private string? DoubtAbout(DayTrack track)
    {
        if (!_sameRing.TryGetValue(track.Number, out var seen) || _twins.Contains(track.Number))
        {
            return null;
        }

        var lacking = track.Boxes.Count(box => !seen.Boxes.Any(own => own.Time == box.Time));
        if (seen.IsEdited && seen.Label.IsRoost() && lacking > 0)
        {
            return $"Track {track.Number} keeps your circles, and so lacks {Vocabulary.Count(lacking, "scan")} on which its ring is now found.";
        }

        return !seen.Label.IsRoost() && _day.Guess(track).IsRoost()
            ? $"Track {track.Number} keeps the label {seen.Label.Word()}, though the scorer takes it for a roost."
            : null;
    }

    private IEnumerable<ReviewedTrack> Added() => _unmatched.Where(IsKept);

    /// <summary>The closest pairs go first, so that neighbouring rings cannot swap labels.</summary>
    private void MatchAlike()
    {
        var pairs =
            from track in _day.Day.Tracks
            where !_sameRing.ContainsKey(track.Number)
            from seen in _unmatched
            where seen.Number is not null && !(_keepsCount && seen.Label.IsRoost()) && AreAlike(seen, track)
            orderby Likeness(seen, track) descending
            select (track, seen);
        foreach (var (track, seen) in pairs.ToList())
        {
            if (!_sameRing.ContainsKey(track.Number) && _unmatched.Contains(seen))
            {
                Match(track, seen);
            }
        }
    }

    private void Match(DayTrack track, ReviewedTrack seen)
    {
        _sameRing[track.Number] = seen;
        _unmatched.Remove(seen);
    }

    private ReviewedTrack Labelled(DayTrack track)
    {
        if (!_sameRing.TryGetValue(track.Number, out var seen))
        {
            return new(track.Number, LabelOfNew(track), track.Boxes, null, null);
        }

        var keepsCircles = _twins.Contains(track.Number) || (seen.IsEdited && seen.Label.IsRoost());
        return keepsCircles
            ? seen with { Number = track.Number }
            : new(track.Number, seen.Label, track.Boxes, null, seen.Note);
    }

    /// <summary>A second track on a ring that already has its label never counts.</summary>
    private TrackLabel LabelOfNew(DayTrack track)
    {
        var alike = _earlier.Where(seen => AreAlike(seen, track)).ToList();
        if (alike.Exists(seen => seen.Label.IsRoost()))
        {
            return TrackLabel.Duplicate;
        }

        return alike.FirstOrDefault()?.Label ?? (_keepsCount ? TrackLabel.NonRoost : _day.Guess(track));
    }
}
