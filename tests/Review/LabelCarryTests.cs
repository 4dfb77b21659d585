using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Tests.Review;

/// <summary>Labels follow their rings when a day is counted again. Every new track here is guessed to be a roost.</summary>
public sealed class LabelCarryTests
{
    private static readonly DateTimeOffset Dawn = new(2020, 8, 1, 10, 0, 0, TimeSpan.Zero);

    private static List<StoredBox> Ring(double km, int first, int last, double radius = 8000) =>
        [.. Enumerable.Range(first, last - first + 1).Select(scan => new StoredBox(Dawn.AddMinutes(6 * scan), 1000 * km, 0, radius, 0.9, 100))];

    private static LabelledDay Recounted(params List<StoredBox>[] rings)
    {
        var day = new Day { Station = "KDOX", Revision = 2, TrackProbabilities = [.. rings.Select(_ => 0.9)] };
        day.Tracks.AddRange(rings.Select((boxes, index) => new DayTrack { Number = index + 1, Boxes = boxes }));
        return new(day, []);
    }

    private static LabelCarry Carry(LabelledDay day, params ReviewedTrack[] earlier) => new(day, earlier, revision: 1, keepsCount: false);

    [Fact]
    public void An_edited_roost_keeps_its_circles_and_an_edited_rejection_stays_one()
    {
        var day = Recounted(Ring(60, 0, 5), Ring(20, 0, 5));
        var roost = new ReviewedTrack(1, TrackLabel.BadTrack, Ring(20, 1, 2, 9000), null, "mended") { IsEdited = true };
        var rejected = new ReviewedTrack(2, TrackLabel.NonRoost, Ring(60, 0, 1), null, "clutter") { IsEdited = true };

        var carry = Carry(day, roost, rejected);

        Assert.Equal(
            [(1, TrackLabel.NonRoost, "clutter", 6), (2, TrackLabel.BadTrack, "mended", 2)],
            carry.Tracks().Select(track => (track.Number.Value, track.Label, track.Note, track.Boxes.Count))
        );
        Assert.Equal(
            [
                "Track 1 keeps the label non-roost, though the scorer takes it for a roost.",
                "Track 2 keeps your circles, and so lacks 4 scans on which its ring is now found.",
            ],
            carry.NotCarried()
        );
    }

    [Theory]
    [InlineData(TrackLabel.NonRoost, TrackLabel.NonRoost)]
    [InlineData(TrackLabel.WeatherRoost, TrackLabel.Duplicate)]
    public void Of_a_ring_that_is_now_two_tracks_the_second_never_counts(TrackLabel label, TrackLabel second)
    {
        var tracks = Carry(Recounted(Ring(20, 0, 3), Ring(20, 4, 5)), new ReviewedTrack(1, label, Ring(20, 0, 5), null, null)).Tracks();

        Assert.Equal([label, second], tracks.Select(track => track.Label));
    }

    [Fact]
    public void Neighbouring_rings_do_not_swap_labels()
    {
        var day = Recounted(Ring(24, 0, 4), Ring(20, 0, 4));

        var tracks = Carry(day, new(1, TrackLabel.ApRoost, Ring(20, 0, 3), null, null), new(2, TrackLabel.NonRoost, Ring(24, 0, 3), null, null)).Tracks();

        Assert.Equal([TrackLabel.NonRoost, TrackLabel.ApRoost], tracks.Select(track => track.Label));
    }

    [Fact]
    public void What_finds_no_place_in_a_draft_is_listed_and_no_roost_is_lost()
    {
        TrackVerdict Verdict(int number, TrackLabel label, double km, string note = null) =>
            new(label, number, [.. Ring(km, 0, 2).Select(OpenDay.At)], note);
        var draft = new Submission(
            "1.0",
            ReviewOutcome.Screened,
            [Verdict(1, TrackLabel.ApRoost, 60), Verdict(2, TrackLabel.NonRoost, 90, "a tower"), Verdict(3, TrackLabel.NonRoost, 120), new(TrackLabel.BadTrack, 4)]
        );

        var (carried, notCarried) = draft.Carried(Recounted(Ring(20, 0, 4)));

        Assert.Equal("2.0", carried.Version);
        Assert.Equal([(1, TrackLabel.SwallowRoost), (null, TrackLabel.ApRoost)], carried.Tracks.Select(track => (track.Number, track.Label)));
        Assert.Equal(
            [
                "A1 was one of the detector's tracks, and none matches it now. It is kept as an added roost.",
                "A track that was labelled non-roost is gone. Its note was “a tower”.",
                "1 track that did not count is gone.",
                "Track 1 is new, and counts by the scorer's guess.",
                "The label bad-track of old track 4 was saved without its circles.",
            ],
            notCarried
        );
    }
}
