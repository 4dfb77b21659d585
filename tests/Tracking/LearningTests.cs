using System.Security.Cryptography;
using Roostcount.Storage.Model;
using Roostcount.Tests.Evidence;
using Roostcount.Tracking;
using Roostcount.Tracking.Scoring;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tests.Tracking;

public sealed class LearningTests : IDisposable
{
    private readonly Lab _lab = new Lab()
        .Set("seasons.0.start", "08-01")
        .Set("seasons.0.end", "08-08")
        .Set("measurement.queueLength", 1);

    public void Dispose() => _lab.Dispose();

    private async Task Count(int days, params string[] more)
    {
        Assert.All(Enumerable.Range(0, days), day => Mornings.Simulate(_lab.Scans, StoredSeason.First.AddDays(day)));
        (await _lab.Process("2020-08-01", $"2020-08-0{days}", more)).Succeeded();
    }

    [Fact]
    public void The_scorer_learns_which_of_two_alike_places_is_a_roost()
    {
        TrackSample At(int day, double x, bool? isRoost)
        {
            var sun = new DateTimeOffset(2021, 1, 1, 12, 0, 0, TimeSpan.Zero).AddDays(day);
            return new(
                DateOnly.FromDateTime(sun.Date),
                sun,
                new Track([
                    .. Enumerable
                        .Range(0, 3)
                        .Select(scan => new Box(sun.AddMinutes(8 * scan - 20), new Circle(x, 3e4, 4000 + 3000 * scan), 0.6)),
                ]),
                isRoost
            );
        }

        double[] Chances(int screened) =>
            TrackScorer.BuiltIn.Score(
                [
                    .. Enumerable
                        .Range(0, 20)
                        .SelectMany(day =>
                            new[] { At(day, -5e4, day < screened ? true : null), At(day, 5e4, day < screened ? false : null) }
                        ),
                ],
                [38, 39]
            );

        Assert.Equal(Chances(0)[0], Chances(0)[1], 1e-6);
        Assert.True(Chances(10) is [> 0.75, < 0.5], string.Join(" ", Chances(10)));
    }

    [Fact]
    public async Task Reviews_move_the_g_of_other_days_which_is_probability_times_birds()
    {
        await Count(4);
        await using var site = await _lab.Serve();
        var before = await site.Day(StoredSeason.First);

        await site.Submit(await site.Day(StoredSeason.First.AddDays(1)), ReviewOutcome.NoRoosts);
        await site.Submit(await site.Day(StoredSeason.First.AddDays(2)), ReviewOutcome.NoRoosts);

        var after = await site.Day(StoredSeason.First);
        Assert.True(after.DetectorBirds < 0.9 * before.DetectorBirds);
        Assert.Equal(after.Tracks.Sum(track => track.Probability * track.Birds).Value, after.DetectorBirds, 1e-6);
    }

    [Fact]
    public async Task A_track_on_a_turbine_is_dropped_from_the_year_that_it_was_built()
    {
        await Count(1);
        var first = (await _lab.Run("export", "tracks")).Rows[0];
        foreach (var (year, dropped) in new[] { (2021, ""), (2020, "wind-farm") })
        {
            await Count(
                1,
                "--redo",
                "--config",
                _lab.Write(
                    "config.json",
                    $$"""{ "tracking": { "turbines": "{{Path.GetFileName(
                _lab.Write("turbines.csv", $"case_id,p_year,xlong,ylat\n1,{year},{first["lon"]},{first["lat"]}\n2,,-100,40"))}}" } }"""
                )
            );
            Assert.Equal(dropped, (await _lab.Run("export", "tracks")).Rows[0]["dropped"]);
        }
    }

    [Fact]
    public async Task A_season_says_so_while_its_days_or_its_screened_roosts_rest_on_two_models()
    {
        const string Warning = "several models";

        // The same networks with a note added, which makes them another model.
        var shipped = File.ReadAllBytes(Path.Combine(Needs.Repository, "src", "Tracking", "Detection", "roosts.onnx"));
        File.WriteAllBytes(_lab.PathOf("other.onnx"), [.. shipped, 0x32, 1, (byte)'x']);
        await Count(1);
        await using (var site = await _lab.Serve())
        {
            var day = await site.Day(StoredSeason.First);
            await site.Submit(day, ReviewOutcome.Screened, day.Labelled(_ => TrackLabel.SwallowRoost));
        }

        Assert.DoesNotContain(Warning, (await _lab.Run("status")).Out);

        _lab.Set("detector.model", _lab.PathOf("other.onnx"));
        await Count(2);
        Assert.Contains(Warning, (await _lab.Run("status")).Out);

        await Count(2, "--redo");
        Assert.Single((await _lab.Days()).Select(day => day["model"]).Where(model => model != "").Distinct());
        Assert.Contains(Warning, (await _lab.Run("status")).Out);
        var screened = (await _lab.Days())[0];
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(shipped))[..12], screened["screened_model"]);
        await using var later = await _lab.Serve();
        Assert.Equal(new[] { screened["model"], screened["screened_model"] }.Order(), (await later.Total()).Models);
    }

    [Fact]
    public async Task Training_frames_come_from_the_source_that_is_given_and_a_failed_export_leaves_the_labels()
    {
        var (frames, moved) = (_lab.PathOf("frames"), _lab.PathOf("moved"));
        await Count(1);
        await using (var site = await _lab.Serve())
        {
            var day = await site.Day(StoredSeason.First);
            await site.Submit(day, ReviewOutcome.Screened, day.Labelled(_ => TrackLabel.SwallowRoost));
        }

        Directory.Move(_lab.Scans, moved);
        Directory.Delete(Path.Combine(_lab.Data, "cache"), recursive: true);
        (await _lab.Run("export", "training", "--out", frames, "--source", moved)).Succeeded();
        var labels = File.ReadAllText(Path.Combine(frames, "labels.csv"));

        Directory.Delete(moved, recursive: true);
        (await _lab.Run("export", "training", "--out", frames)).Refused(1, "nothing was written");
        Assert.Equal(labels, File.ReadAllText(Path.Combine(frames, "labels.csv")));
        (await _lab.Run("export", "days", "--source", moved)).Refused(2, "export training");
    }

    [SlowFact]
    public async Task A_model_fine_tuned_in_mid_season_changes_only_later_draws()
    {
        var python = Needs.Or(Needs.Python("torch, onnx, PIL"), "Python with PyTorch, onnx and Pillow");
        var (frames, model) = (_lab.PathOf("frames"), _lab.PathOf("tuned.onnx"));
        var script = Path.Combine(Needs.Repository, "training", "finetune.py");
        async Task<(int Code, string Output)> FineTune(params string[] more)
        {
            (await _lab.Run("export", "training", "--out", frames)).Succeeded();
            return Needs.Execute(python, ["-B", script, frames, "--out", model, .. more]);
        }

        _lab.Set("measurement.method", "adaptive");
        await Count(8);
        await using var site = await _lab.Serve();
        (await _lab.Run("export", "training", "--out", frames)).Refused(1, "No day has been screened");
        await site.ScreenQueue(1);
        Assert.Contains("Too few reviews", (await FineTune()).Output);
        await site.ScreenQueue(3);
        Assert.Contains("diverged", (await FineTune("--steps", "20", "--rate", "1000")).Output);
        Assert.Contains("better than the present one, so", (await FineTune("--steps", "1", "--rate", "1e-9")).Output);
        Assert.False(File.Exists(model));

        // A present model that sees next to nothing is soon beaten.
        const string Dim = """
            import sys, torch
            weights = torch.load(sys.argv[1])
            weights["network.head.bias"][:4] -= 8
            torch.save(weights, sys.argv[2])
            """;
        const string Changed = """
            import sys, torch
            before, after = (torch.load(path) for path in sys.argv[1:])
            print(*(not before[name].equal(after[name]) for name in ("network.head.weight", "judge.head.weight")))
            """;
        var dim = _lab.PathOf("dim.pt");
        Needs.Execute(python, "-c", Dim, Path.Combine(Needs.Repository, "training", "roosts.pt"), dim);
        var (code, output) = await FineTune("--weights", dim, "--steps", "8", "--rate", "0.01");
        Assert.True(code == 0, output);
        Assert.Equal("True True", Needs.Execute(python, "-c", Changed, dim, _lab.PathOf("tuned.pt")).Output.Trim());
        var (draws, before, total) = (_lab.DrawsFingerprint(), await _lab.Days(), await site.Total());

        _lab.Set("detector.model", model).Set("measurement.method", "active");
        await Count(8, "--redo");

        var after = await _lab.Days();
        Assert.Equal((draws, total.Estimate), (_lab.DrawsFingerprint(), (await site.Total()).Estimate));
        Assert.Equal(
            before.Select(day => (day["screened_birds"], day["reviewed_at"])),
            after.Select(day => (day["screened_birds"], day["reviewed_at"]))
        );
        Assert.All(before.Zip(after), day =>
            Assert.True(day.First["model"] != day.Second["model"] && day.First["detector_birds"] != day.Second["detector_birds"])
        );

        await using var swapped = await _lab.Serve();
        await swapped.ScreenQueue(1);
        var left = (await _lab.Run("export", "draws"))
            .Rows.Where(row => row["draw"] == "6" && row.Number("probability") > 0)
            .ToList();
        var weights = (await _lab.Days())
            .Where(day => left.Exists(row => row["date"] == day["date"]))
            .Select(day => day.Number("detector_birds") + 1000)
            .ToList();
        Assert.Equal(3, left.Count);
        Assert.All(left.Zip(weights), pair => Assert.Equal(pair.Second / weights.Sum(), pair.First.Number("probability"), 1e-5));
    }

    [Fact]
    public async Task A_missing_corrupt_or_wrongly_shaped_model_is_refused_at_start()
    {
        // An ONNX graph of one Identity node over float[3].
        static byte[] Field(int number, params byte[] value) => [(byte)(number << 3 | 2), (byte)value.Length, .. value];
        static byte[] Tensor(char name) =>
            [.. Field(1, (byte)name), .. Field(2, Field(1, [0x08, 1, .. Field(2, Field(1, 0x08, 3))]))];
        File.WriteAllBytes(
            _lab.PathOf("shape.onnx"),
            [
                0x08,
                8,
                .. Field(8, 0x10, 17),
                .. Field(
                    7,
                    [
                        .. Field(1, [.. Field(1, (byte)'x'), .. Field(2, (byte)'y'), .. Field(4, [.. "Identity"u8])]),
                        .. Field(2, (byte)'g'),
                        .. Field(11, Tensor('x')),
                        .. Field(12, Tensor('y')),
                    ]
                ),
            ]
        );
        _lab.Write("corrupt.onnx", "not a model");

        foreach (
            var (file, words) in new[]
            {
                ("missing.onnx", "cannot be read"),
                ("corrupt.onnx", "not an ONNX file"),
                ("scans", "is a folder"),
                ("shape.onnx", "[1, 5, 600, 600] in and float [1, 4, 150, 150] out; found float [3]"),
            }
        )
        {
            (await _lab.Set("detector.model", _lab.PathOf(file)).Run("serve", "--urls", "http://127.0.0.1:0")).Refused(
                1,
                file,
                words
            );
        }
    }

    [Fact]
    public async Task Without_a_GPU_cuda_is_an_error_and_auto_says_once_that_it_fell_back()
    {
        Mornings.Simulate(_lab.Scans, StoredSeason.First);
        _lab.Variables["CUDA_VISIBLE_DEVICES"] = "-1";
        (await _lab.Set("detector.device", "cuda").Spawn("detect", _lab.Scans).Finish()).Refused(1, "CUDA", "detector.device");
        Assert.Contains(
            "since CUDA is not available",
            Assert.Single(
                (await _lab.Set("detector.device", "auto").Spawn("detect", _lab.Scans).Finish())
                    .Succeeded()
                    .Error.Trim()
                    .Split('\n')
            )
        );
    }
}
