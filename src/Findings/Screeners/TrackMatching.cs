using Roostcount.Measurement.Checks;
using Roostcount.Review;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Screeners;

/// <summary>Lays two reviews of the same tracks side by side.</summary>
internal static class TrackMatching
{
    /// <summary>
    /// Tracks go by their numbers. But where only the first takes one and only the second another on the same ring, both found that roost:
    /// a blind screener cannot know which of two tracks the filter preferred.
    /// </summary>
    /// <param name="first">With the factor that brings its birds to today's scale.</param>
    /// <param name="guessed">The numbers of the tracks that were guessed to be roosts; null if there were no guesses.</param>
    public static List<JudgedTrack> Of((IReadOnlyList<ReviewedTrack> Tracks, double Scale) first, (IReadOnlyList<ReviewedTrack> Tracks, double Scale) second, IReadOnlyList<int>? guessed)
    {
        List<Row> rows =
        [
            .. first.Tracks.Select(track => new Row(track.Number, RoostOrNull(track), RoostOrNull(second.Tracks.FirstOrDefault(other => track.Number is not null && other.Number == track.Number)))),
            .. second.Tracks.Where(track => track.Number is null).Select(track => new Row(null, null, RoostOrNull(track))),
        ];
        foreach (var row in rows)
        {
            row.IsGuessed = row.Number is { } number ? guessed?.Contains(number) : null;
        }

        foreach (var row in rows.FindAll(row => row is { First: not null, Second: null }))
        {
            if (rows.Find(other => other is { First: null, Second: { } roost } && AreOnOneRing(row.First!, roost)) is { } twin)
            {
                Join(row, twin);
            }
        }

        return rows.ConvertAll(row => new JudgedTrack(row.First?.Birds * first.Scale, row.Second?.Birds * second.Scale, row.Number is not null, row.IsGuessed));
    }

    /// <summary>The roost goes to the one that is a track, or was guessed to be a roost. The other is left as no roost in both.</summary>
    private static void Join(Row ofFirst, Row ofSecond)
    {
        var (first, second) = (ofFirst.First, ofSecond.Second);
        var keeper = ofFirst.Number is null || (ofSecond.IsGuessed == true && ofFirst.IsGuessed == false) ? ofSecond : ofFirst;
        (ofFirst.First, ofSecond.Second) = (null, null);
        (keeper.First, keeper.Second) = (first, second);
    }

    private static ReviewedTrack? RoostOrNull(ReviewedTrack? track) => track?.Label.IsRoost() == true ? track : null;

    private static bool AreOnOneRing(ReviewedTrack one, ReviewedTrack other) =>
        one.Boxes.ToTrack().Repeats(other.Boxes.ToTrack()) || other.Boxes.ToTrack().Repeats(one.Boxes.ToTrack());

    /// <summary>A track, or a drawn roost, with each review's roost there.</summary>
    private sealed class Row(int? number, ReviewedTrack? first, ReviewedTrack? second)
    {
        public int? Number => number;

        public ReviewedTrack? First { get; set; } = first;

        public ReviewedTrack? Second { get; set; } = second;

        public bool? IsGuessed { get; set; }
    }
}
