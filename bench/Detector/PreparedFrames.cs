using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>The public frames as training/prepare.py lays them out, written back as Level II files.</summary>
/// <remarks>
/// ROOSTCOUNT_PREPARED names a folder that the script has made already. ROOSTCOUNT_SPLIT=validation then measures the mornings
/// that it kept for making choices, so that the test fold is left alone.
/// </remarks>
internal sealed class PreparedFrames : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private readonly Product _scratch = new();
    private readonly string _folder;

    public PreparedFrames()
    {
        _folder = Environment.GetEnvironmentVariable("ROOSTCOUNT_PREPARED") ?? Prepare();
        Labels = TableCircle.Read(Path.Combine(_folder, "frames", "labels.csv"), "scan").FindAll(label => label.Cell("split") == Split);
    }

    public string Split { get; } = Environment.GetEnvironmentVariable("ROOSTCOUNT_SPLIT") ?? "test";

    /// <summary>Of one style. Their rows have the rescaled radii too.</summary>
    public List<TableCircle> Labels { get; }

    /// <summary>The folders of the same mornings under clear-air echo.</summary>
    public IEnumerable<string> Summers => Directory.GetDirectories(_folder, "under-*").Select(folder => Path.GetFileName(folder)).Order();

    public string Mornings(string folder = "frames") => Archive(folder, [.. Labels.Select(label => label.Scan).Distinct()]);

    public string Skies() => Archive($"{Split}-skies", []);

    public void Dispose() => _scratch.Dispose();

    private string Archive(string folder, string[] scans)
    {
        var archive = Path.Combine(_folder, $"archive-{Split}-{folder}");
        if (!Directory.Exists(archive))
        {
            Execute(Python, [Shared("tools/frames-to-archive"), Path.Combine(_folder, folder), archive, .. scans]);
        }

        return archive;
    }

    private string Prepare()
    {
        var (level2, prepared) = (Path.Combine(_scratch.Folder, "level2"), Path.Combine(_scratch.Folder, "prepared"));
        _scratch.Run(["frames", .. Directory.GetFiles(Shared("data"), "KTLX20*", SearchOption.AllDirectories), "--out", level2]);
        Console.Write(Execute(Python, "-B", "training/prepare.py", Shared("data"), "--level2", level2, "--out", prepared));
        return prepared;
    }
}
