using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.ML.OnnxRuntime;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tests.Tracking;

public class DetectorTests
{
    /// <summary>Stands in for CUDA without cuDNN: it loads, and fails when it runs. One Identity node over float[3].</summary>
    private static InferenceSession FailsWhenRun(byte[] model)
    {
        byte[] node = [.. Field(1, "x"u8.ToArray()), .. Field(2, "y"u8.ToArray()), .. Field(4, "Identity"u8.ToArray())];
        byte[] graph = [.. Field(1, node), .. Field(2, "g"u8.ToArray()), .. Field(11, Tensor('x')), .. Field(12, Tensor('y'))];
        return new InferenceSession([8, 8, .. Field(7, graph), .. Field(8, [16, 17])]);

        static byte[] Field(int number, byte[] value) => [(byte)(number << 3 | 2), (byte)value.Length, .. value];

        static byte[] Tensor(char name) =>
            [.. Field(1, [(byte)name]), .. Field(2, Field(1, [8, 1, .. Field(2, Field(1, [8, 3]))]))];
    }

    [Fact]
    public void A_GPU_is_chosen_only_once_the_model_has_run_on_it()
    {
        using var working = new OnnxModel(new(), openOnGpu: model => new InferenceSession(model));
        using var loaded = FailsWhenRun([]);
        using var fallen = new OnnxModel(new(), FailsWhenRun);

        Assert.Equal((Device.Cuda, Device.Cpu), (working.Device, fallen.Device));
        fallen.Run(new float[OnnxModel.Length(fallen.InputShape)], new float[OnnxModel.Length(OnnxModel.OutputShape)]);
        var refusal = Assert.Throws<TrackingException>(() => new OnnxModel(new() { Device = Device.Cuda }, FailsWhenRun));
        Assert.Contains("cuDNN", refusal.Message);
    }

    private static RoostDetector FiveChannelModel(Lab lab)
    {
        // An empty upper layer makes its score 0 / 0.
        const string Script = """
            import sys, torch
            class Model(torch.nn.Module):
                def forward(self, frames):
                    cells = frames[:, [4, 0, 1, 2], ::4, ::4] * torch.tensor([1.0, 255, 255, 255]).view(1, 4, 1, 1)
                    return cells * (cells[:, 2:3] / cells[:, 2:3])
            torch.onnx.export(Model(), torch.zeros(1, 5, 600, 600), sys.argv[1])
            """;
        var python = Needs.Or(Needs.Python("torch, onnx"), "Python with PyTorch and onnx");
        var (code, output) = Needs.Execute(python, "-c", Script, lab.PathOf("five.onnx"));
        Assert.True(code == 0, output);
        return new(new() { Model = lab.PathOf("five.onnx"), Device = Device.Cpu }, NullLogger<RoostDetector>.Instance);
    }

    [Fact]
    public async Task A_score_that_is_not_a_number_is_never_taken_for_an_empty_sky()
    {
        using var lab = new Lab();
        using var detector = FiveChannelModel(lab);
        var frame = new Frame(Layer(200), Layer(0), Layer(20), null);

        var refusal = await Assert.ThrowsAsync<TrackingException>(() =>
            detector.DetectAsync([(default, Task.FromResult(frame))], 0.3)
        );
        Assert.Contains("not numbers", refusal.Message);
    }

    [Fact]
    public async Task A_model_with_five_channels_gets_them_in_their_order()
    {
        // Its score is the next scan's reflectivity, and its circle is made of the frame's own three layers.
        using var lab = new Lab();
        using var detector = FiveChannelModel(lab);
        var (frame, next) = (new Frame(Layer(200), Layer(100), Layer(20), null), new Frame(Layer(255), Layer(1), Layer(0), null));

        var rings = await detector.DetectAsync(
            [(default, Task.FromResult(frame)), (default(DateTimeOffset).AddMinutes(5), Task.FromResult(next))],
            0.3
        );

        Assert.Equal(new Circle(-50e3, 100e3, 10e3), Assert.Single(rings[0]).Circle);
    }

    [Theory]
    [InlineData(0.97, 0.2)]
    [InlineData(0.7, 0.5)]
    public void A_ring_scores_less_where_its_echo_is_rain(double correlation, double score)
    {
        var frame = new Frame(Layer(100), Layer(100), Layer(100), Layer(PixelScale.Correlation.Pixel(correlation)));
        Assert.Equal(score, Rain.MarkedDown(new(new(149e3, 0, 9e3), 0.5), frame, 0.95).Score, 1e-9);
    }

    private static byte[] Layer(byte value) => [.. Enumerable.Repeat(value, Frame.Size * Frame.Size)];

    [Theory]
    [InlineData(20, 0.8)]
    [InlineData(0, 0.56)]
    public void A_ring_is_steadied_by_one_that_grew_at_the_rate_that_is_set(double growth, double score)
    {
        var (small, large) = (new Ring(new(0, 0, 4000), 0.8), new Ring(new(0, 0, 16_000), 0.8));
        var start = DateTimeOffset.UnixEpoch;
        var steadied = Assert.Single(
            new RingSequence([(start, [small]), (start.AddMinutes(10), [large])], 1, growth).Steadied(0)
        );
        Assert.Equal(small.Circle, steadied.Circle);
        Assert.Equal(score, steadied.Score, 1e-9);
    }

    [Theory]
    [InlineData(1250, 0.368)]
    [InlineData(9000, 0.736)]
    public void On_a_lone_scan_a_ring_is_marked_down_and_a_small_one_more(double radius, double score)
    {
        var sequence = new RingSequence([(DateTimeOffset.UnixEpoch, [new Ring(new(0, 0, radius), 0.8)])], 1, 6.6);
        Assert.Equal(score, Assert.Single(sequence.Steadied(0)).Score, 1e-9);
    }

    [Fact]
    public void Two_copies_of_a_scan_do_not_vouch_for_each_other()
    {
        var (ring, time) = (new Ring(new(0, 0, 9000), 0.8), DateTimeOffset.UnixEpoch);
        Assert.Equal(new RingSequence([(time, [ring])], 1, 6.6).Steadied(0), new RingSequence([(time, [ring]), (time.AddSeconds(4), [ring])], 1, 6.6).Steadied(0));
    }

    [Fact]
    public async Task A_day_and_the_detect_command_both_follow_the_growth_setting()
    {
        using var lab = new Lab();
        var files = Mornings.Simulate(lab.Scans, new DateOnly(2020, 8, 1));
        var usual = await Detect();
        lab.Set("tracking.growthMetresPerSecond", 3);
        var slow = await Detect();

        using var detector = new RoostDetector(new() { Device = Device.Cpu }, NullLogger<RoostDetector>.Instance);
        using var source = new SourceSettings { Location = lab.Scans }.Open();
        var counter = new BirdCounter(new());
        var tracking = new TrackingSettings { GrowthMetresPerSecond = 3 };
        var day = new DayCounter(detector, counter, new([]), new(), tracking, NullLogger<DayCounter>.Instance);
        var listed = files.Select(file => new ScanRef(
            Path.GetRelativePath(lab.Scans, file),
            ScanName.Parse(file).Value.Time,
            new FileInfo(file).Length
        ));
        var rings = await day.DetectAsync([.. listed.Select(scan => new OpenScan(source, scan, counter))], default);

        Assert.NotEqual(usual, slow);
        Assert.Equal(slow, rings.SelectMany(scan => scan).Select(ring => ring.Circle.RadiusMetres));

        async Task<List<double>> Detect() =>
            (await lab.Run("detect", lab.Scans, "--min-score", "0.05")).Rows.ConvertAll(row => row.Number("radius_m"));
    }
}
