using Roostcount.Tracking.Detection;

namespace Roostcount.Tests.Platforms;

/// <summary>The real program, on a machine that lacks something.</summary>
public class BareMachineTests
{
    private static readonly string[] RunOneDay = ["run", "--station", "KDOX", "--from", "2020-08-01", "--to", "2020-08-01"];

    [Fact]
    public async Task Without_zone_data_a_run_gives_the_same_results()
    {
        using var usual = new Lab();
        using var bare = new Lab();
        bare.Variables["TZDIR"] = Directory.CreateDirectory(bare.PathOf("no-zones")).FullName;
        bare.Set("source.location", usual.Scans);
        Mornings.Simulate(usual.Scans, new DateOnly(2020, 8, 1));

        var results = await Task.WhenAll(RunAndExport(usual), RunAndExport(bare));

        Assert.Equal(results[0], results[1]);
        var boxes = Csv.Parse(results[1].Tracks);
        Assert.NotEmpty(boxes);

        // The sun rises over Dover at 06:03 summer time, which is 10:03 UTC.
        Assert.All(boxes, box => Assert.InRange(box["local_time"], "20200801_053000", "20200801_063000"));
    }

    [Fact]
    public async Task Without_the_native_ONNX_library_the_program_says_what_to_do()
    {
        using var lab = new Lab();
        var program = CopyOfProgram(lab.PathOf("program"), without: "onnxruntime");

        var outcome = await new Spawned(lab.Variables, program, RunOneDay).Finish();

        outcome.Refused(1, "ONNX Runtime library did not load", "install roostcount again");
    }

    [Theory]
    [InlineData("win-x64", "Visual C++")]
    [InlineData("win-x86", "not made for x86")]
    [InlineData("osx-x64", "Intel Macs")]
    [InlineData("osx-arm64", "macOS 14")]
    [InlineData("linux-musl-x64", "Alpine")]
    [InlineData("linux-arm", "not made for arm")]
    [InlineData("linux-arm64", "glibc 2.28")]
    public void The_advice_on_a_library_that_did_not_load_fits_the_platform(string platform, string advice) =>
        Assert.Contains(advice, RuntimePlatforms.WhyNotLoaded(platform));

    private static async Task<(string Summary, string Tracks)> RunAndExport(Lab lab)
    {
        var run = await lab.Spawn(RunOneDay).Finish();
        var tracks = await lab.Spawn("export", "tracks").Finish();
        return (run.Succeeded().Out, tracks.Succeeded().Out);
    }

    /// <summary>Returns the copy's executable.</summary>
    /// <param name="without">Part of the names of the native libraries to leave out.</param>
    private static string CopyOfProgram(string folder, string without)
    {
        var built = AppContext.BaseDirectory;
        var managed = Directory.GetFiles(built);
        var native = Directory
            .GetFiles(Path.Combine(built, "runtimes"), "*", SearchOption.AllDirectories)
            .Where(file => !Path.GetFileName(file).Contains(without));
        foreach (var file in managed.Concat(native))
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(built, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        return Path.Combine(folder, Path.GetFileName(Spawned.Roostcount));
    }
}
