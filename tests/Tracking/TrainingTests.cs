namespace Roostcount.Tests.Tracking;

/// <summary>The parts of training/ whose faults would only show as a worse model.</summary>
public sealed class TrainingTests
{
    private const string Version11 = "73bef15579a86a61e984e5edf64e6641e24acc8e";

    private static string[] Print(string modules, string script, params string[] arguments)
    {
        var python = Needs.Or(Needs.Python(modules), $"Python with {modules}");
        var prelude = "import sys, numpy as np\nsys.path.insert(0, sys.argv.pop())\n";
        var (code, output) = Needs.Execute(python, ["-B", "-c", prelude + script, .. arguments, Path.Combine(Needs.Repository, "training")]);
        Assert.True(code == 0, output);
        return output.Trim().Split('\n');
    }

    [Fact]
    public void Labellers_who_draw_the_same_ring_differently_end_with_the_same_circle()
    {
        // The ring's echo ends 36 pixels out. One labeller's 30 pixels are rescaled to 24, and another's 45 are not rescaled.
        const string Script = """
            from data.styles import Run, Styles, echo_edge
            distance = np.hypot(*np.mgrid[-299.5:300, -299.5:300])
            ring = np.where((distance > 25) & (distance < 36), 200, 20).astype(np.uint8)
            runs = {Run("KAAA", "2010", 0.8): 30, Run("KBBB", "2010", None): 45}
            styles = Styles([(run, echo_edge(ring, np.array([300, 300, radius]))) for run, radius in runs.items()])
            print(*(round(radius * styles.factor_of(run)) for run, radius in runs.items()), abs(24 * styles.wanted_edge - 36) < 1)
            """;
        Assert.Equal(["24 24 True"], Print("numpy, PIL", Script));
    }

    [Fact]
    public void Skies_add_their_powers_and_a_crop_keeps_its_circles_on_their_echoes()
    {
        const string Script = """
            from data.frames import Frame
            from examples.crops import Window, cut
            from examples.echoes import laid_over
            ring, sky = (np.array([0.5, 0.5, velocity], np.float32).reshape(3, 1, 1) for velocity in (0.8, 0.4))
            both, alone = laid_over(ring, sky).ravel(), laid_over(ring, 0 * sky).ravel()
            print(f"{40 * (both[0] - 0.5):.0f} dB, {both[2]:.1f}, {alone[0]:.2f}, {alone[2]:.2f}")
            pixels = np.zeros((3, 600, 600), np.uint8)
            pixels[0, 96:104, 446:454] = 255
            frame, random = Frame("", pixels, np.array([[450, 100, 4]], np.float32)), np.random.default_rng(1)
            windows = [Window.around(np.array([470, 130]), random) for _ in range(20)]
            crops = [cut(frame, window) for window in windows]
            print(all(crop.channels[0, int(crop.circles[0, 1]), int(crop.circles[0, 0])] > 0.99 for crop in crops))
            print(all(np.allclose(window.radar, window.at_another_bearing(random).radar, atol=0.01) for window in windows))
            """;
        Assert.Equal(["3 dB, 0.6, 0.50, 0.80", "True", "True"], Print("numpy, PIL", Script));
    }

    [Fact]
    public void Labels_are_read_as_a_spreadsheet_saves_them_and_a_damaged_row_is_refused()
    {
        const string Script = """
            import pathlib
            from data.labels import read_labels
            path, good = pathlib.Path(sys.argv[1]), "scan,split,x_m,y_m,radius_m\nA,Train,-4900,100,4535\nB,train,,,\n"
            saved = [good.encode(), good.replace(",", ";").encode("utf-8-sig"), good.replace(",", "\t").encode("utf-16")]
            damaged = [good.replace("4535", "-4535"), good.replace("100", "nan"), good.replace("-4900", '"-4,900"'), good[:-4], "x"]
            for content in saved + [text.encode() for text in damaged]:
                path.write_bytes(content)
                try:
                    print(*(row["split"] + row["radius_m"] for row in read_labels(path)))
                except SystemExit as refusal:
                    print(*str(refusal).split()[1:4])
            """;
        using var lab = new Lab();
        Assert.Equal(
            [.. Enumerable.Repeat("train4535 train", 3), "line 2: radius_m", "line 2: y_m", "line 2: x_m", "line 3: the", "has no column"],
            Print("numpy", Script, lab.PathOf("labels.csv"))
        );
    }

    [SlowFact]
    public void Weights_of_version_11_still_find_a_ring_and_can_be_saved_and_read_again()
    {
        const string Script = """
            import pathlib, subprocess, torch
            from learning.evaluate import detect
            from model.weights import read_detector
            path = pathlib.Path(sys.argv[1])
            path.write_bytes(subprocess.check_output(["git", "-C", sys.argv[2], "show", sys.argv[3] + ":training/roosts.pt"]))
            torch.save(read_detector(path).state_dict(), path)
            distance = np.hypot(*np.mgrid[-199.5:400, -399.5:200])
            channels = np.stack([0.6 * np.exp(-((distance - radius) / 4) ** 2) for radius in (20, 20, 20, 16, 24, 12, 28)])
            channels[1:3] = 0
            print(*(round(value / 10) * 10 for value in detect(read_detector(path), channels.astype(np.float32))[0, :3].tolist()))
            """;
        var hasHistory = Directory.Exists(Path.Combine(Needs.Repository, ".git"))
            && Needs.Execute("git", "-C", Needs.Repository, "cat-file", "-e", Version11).Code == 0;
        var repository = Needs.Or(hasHistory ? Needs.Repository : null, "the git history");
        using var lab = new Lab();
        Assert.Equal(["400 200 20"], Print("torch, PIL", Script, lab.PathOf("old.pt"), repository, Version11));
    }
}
