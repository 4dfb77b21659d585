using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Volumes;
using Roostcount.Simulation;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tests.Tracking;

public sealed class BaseTiltTests : IDisposable
{
    private const int QuickPatterns = 7;
    private static readonly Circle[] NearToFar = [new(-20e3, 15e3, 9e3), new(60e3, 50e3, 12e3), new(10e3, -135e3, 12e3)];
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    private async Task<(ScanOutcome Outcome, Frame Frame, double? Birds, long Fetched)> Counted(
        string name,
        Circle circle,
        CountingRule rule = CountingRule.Published
    )
    {
        var fetched = 0L;
        using var folder = new SourceSettings { Location = _lab.Scans }.Open();
        using var source = new MeteredSource(folder, bytes => fetched += bytes);
        var listed = new ScanRef(name, default, new FileInfo(Path.Combine(_lab.Scans, name)).Length);
        using var scan = new OpenScan(source, listed, new BirdCounter(new() { Rule = rule }));
        var frame = await scan.RenderAsync(default);
        var boxes = await scan.CountAsync([new Box(default, circle)], _ => true, default);
        return (scan.Outcome, frame, boxes[0].Birds, fetched);
    }

    private async Task AssertAlikeInRecordsAndWhole(IEnumerable<int> seeds)
    {
        var (cases, readInPart, counted) = (0, 0, 0);
        foreach (var seed in seeds)
        {
            var scan = MadePattern.Scan(seed);
            var records = scan.InRecords();
            File.WriteAllBytes(Path.Combine(_lab.Scans, "records"), records);
            File.WriteAllBytes(Path.Combine(_lab.Scans, "whole"), scan.Bare());
            foreach (var (rule, circle) in Enum.GetValues<CountingRule>().SelectMany(rule => NearToFar.Select(one => (rule, one))))
            {
                var (part, whole) = (await Counted("records", circle, rule), await Counted("whole", circle, rule));
                var which = $"Seed {seed}, {rule}, {circle}";
                Assert.Equal((which, whole.Birds, whole.Outcome.BaseTilt), (which, part.Birds, part.Outcome.BaseTilt));
                Assert.True(Pixels(whole.Frame).SequenceEqual(Pixels(part.Frame)), which);
                cases++;
                readInPart += part.Fetched < records.Length ? 1 : 0;
                counted += part.Birds > 0 ? 1 : 0;
            }
        }

        Assert.True(readInPart > cases / 3 && counted > cases / 2, $"{readInPart} in part and {counted} counted, of {cases}.");

        static byte[] Pixels(Frame frame) =>
            [.. frame.Reflectivity, .. frame.UpperReflectivity, .. frame.Velocity, .. frame.Correlation ?? []];
    }

    [Fact]
    public Task Made_patterns_show_and_count_the_same_in_records_as_whole() =>
        AssertAlikeInRecordsAndWhole(Enumerable.Range(0, QuickPatterns));

    [SlowFact]
    public Task Many_more_made_patterns_do_too() => AssertAlikeInRecordsAndWhole(Enumerable.Range(QuickPatterns, 35));

    [Theory]
    [InlineData("base_tilt_records")]
    [InlineData("base_tilt_whole.gz")]
    public async Task A_far_roost_is_counted_on_the_base_tilt_however_the_scan_is_packed(string name)
    {
        var first = new DateTime(2011, 10, 1, 10, 36, 12);
        foreach (var time in Enumerable.Range(0, 12).Select(scan => first.AddMinutes(10 * scan)))
        {
            var copy = $"KDOX{time:yyyyMMdd_HHmmss}{Path.GetExtension(name)}";
            File.Copy(Needs.Shared($"more-cases/{name}"), Path.Combine(_lab.Scans, copy));
        }

        (await _lab.Process("2011-10-01", "2011-10-01")).Succeeded();

        var box = (await _lab.Run("export", "tracks")).Rows.MaxBy(row => row.Number("birds"));
        var circle = new Circle(Frame.XMetres(box.Number("x")), Frame.YMetres(box.Number("y")), box.Number("radius"));
        var counter = new BirdCounter(new());
        var inWholeFile = counter.Count(counter.Prepare(VolumeReader.ReadFile(Needs.Shared("more-cases/base_tilt_whole.gz")), []), circle);

        // The tilt at 0.5° alone gives about 150,000.
        Assert.InRange(inWholeFile, 250_000, 320_000);
        Assert.Equal(inWholeFile, box.Number("birds"), 0.001 * inWholeFile);
        Assert.Equal("21+base0.3", Assert.Single(await _lab.Days())["pattern"]);
    }

    [Theory]
    [InlineData(0.4, "0.4", 1, 0)]
    [InlineData(0.22, "0.2", 1, 0)]
    [InlineData(0, "0.0", 0.5, 0.5)]
    [InlineData(-0.18, "-0.2", 0.5, 0.5)]
    public async Task The_published_rule_takes_a_base_tilt_and_the_interpolated_one_leaves_it_out(
        double tilt,
        string shown,
        double shareOfBase,
        double shareOfUsual
    )
    {
        var roost = new LayeredRoost(90e3, 0);
        var circle = new Circle(0, roost.RangeMetres, LayeredRoost.RadiusMetres);
        foreach (var (name, tilts) in new[] { ("base", [tilt]), ("usual", [0.48]), ("both", new[] { tilt, 0.48 }) })
        {
            File.WriteAllBytes(Path.Combine(_lab.Scans, name), roost.Scan(tilts));
        }

        var (onBase, usual, both) = (await Counted("base", circle), await Counted("usual", circle), await Counted("both", circle));

        Assert.Equal(shareOfBase * onBase.Birds.Value + shareOfUsual * usual.Birds.Value, both.Birds.Value, 1e-6);
        Assert.Equal(usual.Birds.Value, (await Counted("both", circle, CountingRule.Interpolated)).Birds.Value, 1e-6);
        Assert.Equal(usual.Frame.Reflectivity, both.Frame.Reflectivity);
        Assert.Equal(("", shown), (usual.Outcome.BaseTilt, both.Outcome.BaseTilt));
    }

    [Theory]
    [InlineData("level2/KLIX20050828_180149.gz")]
    [InlineData("no-roosts/KLIX20050828_181658.gz")]
    [InlineData("no-roosts/KTLX20000228_000913.gz")]
    [InlineData("level2/KTYX20100911_012210_V04.gz")]
    public void A_low_tilt_that_strays_or_is_scanned_again_is_no_base_tilt(string file) =>
        Assert.Null(BaseTilt.DegreesOf(VolumeReader.ReadFile(Needs.Shared($"data/{file}"), new(Moments: Moments.None))));
}
