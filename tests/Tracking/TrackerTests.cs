using Roostcount.Radar.Frames;
using Roostcount.Tracking;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tests.Tracking;

public class TrackerTests
{
    private static readonly DateTimeOffset Dawn = new(2020, 8, 1, 10, 0, 0, TimeSpan.Zero);

    private static Ring RingAt(int scan, double x = 0, double score = 0.6) =>
        new(new Circle(x, 50_000, 3000 + 6.6 * 360 * scan), score);

    private static IReadOnlyList<Track> Link(params Ring[][] scans) =>
        Tracker.Link([.. scans.Select((rings, scan) => (Dawn.AddMinutes(6 * scan), (IReadOnlyList<Ring>)rings))], new());

    private static IReadOnlyList<Track> Filter(
        IReadOnlyList<Track> tracks,
        Func<int, double?> correlationOfScan,
        params Circle[] turbines
    ) =>
        TrackFilter.Apply(
            tracks,
            Enumerable
                .Range(0, 9)
                .ToDictionary(
                    scan => Dawn.AddMinutes(6 * scan),
                    scan => new Frame(
                        [],
                        [],
                        [],
                        correlationOfScan(scan) is { } value
                            ? [.. Enumerable.Repeat(PixelScale.Correlation.Pixel(value), Frame.Size * Frame.Size)]
                            : null
                    )
                ),
            [.. turbines],
            new(),
            0.3
        );

    [Fact]
    public void Two_roosts_side_by_side_stay_two_tracks()
    {
        var tracks = Link([.. Enumerable.Range(0, 5).Select(scan => new[] { RingAt(scan), RingAt(scan, 25_000) })]);
        Assert.Equal(2, tracks.Count);
        Assert.All(tracks, track =>
            Assert.Equal((5, 1), (track.Boxes.Count, track.Boxes.DistinctBy(box => box.Circle.XMetres).Count()))
        );
    }

    [Fact]
    public void A_gap_of_two_scans_is_bridged_with_unscored_boxes()
    {
        var track = Assert.Single(Link([RingAt(0)], [], [], [RingAt(3)]));
        Assert.Equal([0.6, null, null, 0.6], track.Boxes.Select(box => box.Score));
        Assert.Equal(RingAt(2).Circle.RadiusMetres, track.Boxes[2].Circle.RadiusMetres, 1.0);
    }

    [Fact]
    public void A_gap_of_three_scans_is_not() => Assert.Equal(2, Link([RingAt(0)], [], [], [], [RingAt(4)]).Count);

    [Fact]
    public void A_centre_that_moves_too_fast_starts_a_new_track() =>
        Assert.Equal(2, Link([RingAt(0)], [RingAt(1, 12_000)]).Count);

    [Theory]
    [InlineData(11)]
    [InlineData(16)]
    public void A_ring_in_a_steady_wind_stays_one_track(double metresPerSecond) =>
        Assert.Single(Link([.. Enumerable.Range(0, 20).Select(scan => new[] { RingAt(scan, metresPerSecond * 360 * scan) })]));

    [Fact]
    public void A_much_smaller_ring_at_the_same_place_is_a_new_departure() =>
        Assert.Equal(2, Link([RingAt(7)], [RingAt(0)]).Count);

    [Theory]
    [InlineData(2, DropReason.Rain)]
    [InlineData(3, null)]
    public void Rain_counts_only_in_the_first_three_boxes(int rainyScan, DropReason? expected)
    {
        var tracks = Link([.. Enumerable.Range(0, 5).Select(scan => new[] { RingAt(scan) })]);
        Assert.Equal(expected, Assert.Single(Filter(tracks, scan => scan == rainyScan ? 0.99 : 0.6)).Dropped);
    }

    [Fact]
    public void The_weaker_of_two_tracks_on_the_same_birds_is_dropped()
    {
        var tracks = Link([.. Enumerable.Range(0, 4).Select(scan => new[] { RingAt(scan, 900, 0.4), RingAt(scan, 0, 0.7) })]);
        Assert.Equal(
            [(0.7, null), (0.4, DropReason.Overlap)],
            Filter(tracks, _ => null).Select(track => (track.Scores.Max(), track.Dropped))
        );
    }
}
