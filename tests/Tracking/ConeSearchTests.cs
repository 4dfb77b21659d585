using Roostcount.Tracking;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tests.Tracking;

public class ConeSearchTests
{
    private const double Faint = 0.08;

    private static readonly DateTimeOffset Dawn = new(2020, 8, 1, 10, 0, 0, TimeSpan.Zero);

    private static Ring RingAt(int scan, double score = 0.6, double x = 0) => new(new Circle(x, 50_000, 3000 + 6.6 * 300 * scan), score);

    private static List<Track> Search(params Ring[][] scans) => Search(new(), scans);

    private static List<Track> Search(TrackingSettings settings, params Ring[][] scans) =>
        ConeSearch.Tracks([.. scans.Select((rings, scan) => (Dawn.AddMinutes(5 * scan), (IReadOnlyList<Ring>)rings))], settings);

    [Fact]
    public void Faint_rings_on_one_cone_add_up_to_a_track()
    {
        var track = Assert.Single(Search([.. Enumerable.Range(0, 5).Select(scan => new[] { RingAt(scan, Faint) })]));
        Assert.Equal(5 * Faint, track.Scores.Sum(), 1e-9);
    }

    [Fact]
    public void Faint_rings_that_jump_about_do_not()
    {
        var tracks = Search([.. Enumerable.Range(0, 5).Select(scan => new[] { RingAt(scan, Faint, x: 15_000 * scan) })]);
        Assert.All(tracks, track => Assert.Single(track.Boxes));
    }

    [Fact]
    public void A_track_takes_in_its_faint_beginning_and_end_but_nothing_fainter_or_off_its_cone()
    {
        var tracks = Search([RingAt(0, 0.04)], [RingAt(1, Faint)], [RingAt(2)], [RingAt(3)], [RingAt(4, Faint)], [RingAt(0, Faint)]);
        Assert.Equal([Faint, 0.6, 0.6, Faint], tracks[0].Scores);
        Assert.Equal(2, tracks.Count);
    }

    [Theory]
    [InlineData(2, 4, 1)]
    [InlineData(2, 5, 2)]
    [InlineData(0, 1, 2)]
    public void A_roost_is_joined_over_twice_the_gap_that_is_set(int maxGapScans, int missed, int tracks)
    {
        Ring[][] scans = [[RingAt(0)], [RingAt(1)], .. Enumerable.Repeat<Ring[]>([], missed), [RingAt(2 + missed)], [RingAt(3 + missed)]];
        var found = Search(new TrackingSettings { MaxGapScans = maxGapScans }, scans);
        Assert.Equal(tracks, found.Count);
        Assert.All(found.SelectMany(track => track.Boxes), box => Assert.Equal(RingAt((box.Time - Dawn).Minutes / 5).Circle, box.Circle));
        Assert.Equal(tracks == 1 ? missed : 0, found.Sum(track => track.Boxes.Count(box => box.Score is null)));
    }

    [Fact]
    public void A_second_departure_from_the_same_place_stays_a_track_of_its_own() =>
        Assert.Equal(2, Search([RingAt(3)], [RingAt(4)], [], [], [], [RingAt(0)], [RingAt(1)]).Count);

    [Fact]
    public void A_roost_is_not_joined_to_what_lies_on_its_stronger_neighbour()
    {
        Ring[][] scans = [.. Enumerable.Range(0, 12).Select(scan => (Ring[])[RingAt(scan, 0.9), .. Second(scan)])];
        Assert.Equal([12, 3, 4], Search(scans).Select(track => track.Boxes.Count));

        static Ring[] Second(int scan) =>
            scan switch
            {
                >= 2 and <= 4 => [RingAt(scan, 0.5, x: 18_000)],
                >= 8 => [RingAt(scan, 0.3, x: 10_000)],
                _ => [],
            };
    }

    [Fact]
    public void A_circle_that_is_too_wide_is_pulled_towards_its_neighbours()
    {
        var wide = RingAt(3) with { Circle = RingAt(4).Circle };
        var track = Assert.Single(Search([RingAt(1)], [RingAt(2)], [wide], [RingAt(4)], [RingAt(5)]));
        Assert.InRange(track.Boxes[2].Circle.RadiusMetres, RingAt(3).Circle.RadiusMetres, wide.Circle.RadiusMetres - 500);
    }

    [Fact]
    public void Every_ring_ends_in_one_track_which_has_one_box_for_each_scan_of_its_life()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            Ring[][] scans = [.. Enumerable.Range(0, 12).Select(_ => Enumerable.Range(0, random.Next(5)).Select(_ => AnyRing()).ToArray())];
            var tracks = Search(scans);
            Assert.Equal(scans.SelectMany(rings => rings).Select(ring => ring.Score).Order(), tracks.SelectMany(track => track.Scores).Order());
            Assert.All(tracks, track => Assert.All(track.Boxes.Index(), box => Assert.Equal(track.Boxes[0].Time.AddMinutes(5 * box.Index), box.Item.Time)));
        }

        Ring AnyRing() => RingAt(random.Next(8), 0.05 + 0.3 * random.NextDouble(), random.Next(15_000));
    }
}
