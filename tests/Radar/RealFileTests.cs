using System.Text.Json;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Volumes;

namespace Roostcount.Tests.Radar;

public class RealFileTests
{
    public static TheoryData<string> Files =>
        [
            "KABR20050101_000745.gz",
            "KBGM20100911_012056_V03.gz",
            "KBGM20151010_000227_V06.gz",
            "KBUF20100911_013602_V03.gz",
            "KCRP20200101_000431_V06",
            "KCRP20210101_000031_V06",
            "KCRP20220101_000413_V06",
            "KDIX20100911_011759_V03.gz",
            "KDMX20250314_175512.bin",
            "KDMX20260101_154351_V06",
            "KDOX20100911_012056_V04.gz",
            "KDOX20111001_110612_V04.gz",
            "KENX20100911_011108_V03.gz",
            "KJKL_20240227_102059",
            "KLBB20160601_150025_V06",
            "KLIX20050828_180149.gz",
            "KLOT19950413_132143.gz",
            "KLOT20210625_075154_V06",
            "KLOT20210729_123848_V06",
            "KLSX20130206_175044_V06.gz",
            "KTLX19910605_162126.gz",
            "KTLX20100501_000444_V03.gz",
            "KTLX20190715_120037_V06",
            "KTLX20260209_162244_V06",
            "KTYX20100911_012210_V04.gz",
            "Level2_KLBB_single_chunk",
            "Level2_TSTL_20220213_2357.ar2v",
        ];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Inspect_agrees_with_MetPy_and_PyART(string file)
    {
        using var lab = new Lab();
        var listed = Csv.Shared("data/level2/files.csv").Single(row => row["file"] == file);

        var report = JsonElement.Parse((await lab.Run("inspect", Needs.Shared($"data/level2/{file}"), "--json")).Succeeded().Out);

        var sweeps = report.GetProperty("sweeps").EnumerateArray().ToList();
        Assert.Equal(listed.Number("cuts"), sweeps.Count);
        Assert.Equal(listed["state"] == "whole", report.GetProperty("complete").GetBoolean());
        Assert.Contains(report.GetProperty("station").GetString(), file);
        var moments = sweeps
            .SelectMany(sweep => sweep.GetProperty("moments").EnumerateObject())
            .ToLookup(moment => moment.Name, moment => moment.Value);
        Assert.All(Csv.Shared("data/level2/expected.csv").Where(row => row["file"] == file), row =>
        {
            Assert.Equal(
                row.Number("valid_gates"),
                moments[row["moment"]].Sum(moment => moment.GetProperty("validGates").GetInt64())
            );
            Assert.Equal(
                row.Number("sum"),
                moments[row["moment"]].Sum(moment => moment.GetProperty("sum").GetDouble()),
                0.1 + 1e-7 * Math.Abs(row.Number("sum"))
            );
        });
    }

    [Theory]
    [InlineData("KLOT20210729_123848_V06")]
    [InlineData("KTLX20260209_162244_V06")]
    [InlineData("KDOX20111001_110612_V04.gz")]
    public void Reading_only_the_cuts_of_a_frame_gives_the_same_frame(string file)
    {
        var path = Needs.Shared($"data/level2/{file}");
        var excerpt = VolumeReader.ReadFile(path, FrameRenderer.Request);
        var (quick, full) = (FrameRenderer.Render(excerpt), FrameRenderer.Render(VolumeReader.ReadFile(path)));

        Assert.Contains(quick.Velocity, pixel => pixel > 0);
        Assert.Equal(FramePicture.ForTraining(full), FramePicture.ForTraining(quick));
        Assert.Equal(full.Correlation, quick.Correlation);
    }

    [Fact]
    public async Task Count_agrees_with_the_published_code()
    {
        using var lab = new Lab();
        var rows = Csv.Shared("data/level2/expected-birds.csv");
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var counted = await lab.Run(
                "count",
                Needs.Shared($"data/level2/{row["file"]}"),
                $"--circle={row["x_m"]},{row["y_m"]},{row["radius_m"]}"
            );
            Assert.Equal(
                row.Number("birds"),
                JsonElement.Parse(counted.Succeeded().Out).GetDouble(),
                0.02 * row.Number("birds") + 5
            );
        }
    }

    [Fact]
    public async Task Detect_finds_both_full_rings_on_a_scan_that_it_was_not_trained_on()
    {
        using var lab = new Lab();
        var rings = (await lab.Run("detect", Needs.Shared("data/level2/KDOX20111001_110612_V04.gz"))).Rows;
        Assert.Contains(rings, ring => double.Hypot(ring.Number("x_m") + 7000, ring.Number("y_m") - 68_000) < 4000);
        Assert.Contains(rings, ring => double.Hypot(ring.Number("x_m") + 29_000, ring.Number("y_m") + 55_000) < 4000);
    }
}
