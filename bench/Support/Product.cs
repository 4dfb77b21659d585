using System.Diagnostics;

namespace Roostcount.Bench;

/// <summary>The built program as a process of its own, on a scratch data folder.</summary>
internal sealed class Product : IDisposable
{
    private readonly List<Process> _servers = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("roostcount-bench-").FullName;

    public string Data => Path.Combine(Folder, "data");

    /// <summary>ROOSTCOUNT_PROGRAM names another build to measure, such as a published one, which starts faster.</summary>
    public static string Executable =>
        Environment.GetEnvironmentVariable("ROOSTCOUNT_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "roostcount");

    public long ServerPeakBytes => Process.GetProcessById(_servers[^1].Id).PeakWorkingSet64;

    public string Run(params string[] arguments) => Yardstick.Execute(Executable, [.. arguments, "--data", Data]);

    /// <summary>Labelled frames whose names start so, written as Level II files.</summary>
    public string Archive(params string[] prefixes)
    {
        var scans = Path.Combine(Folder, "scans");
        Yardstick.Execute(
            "/usr/bin/python3",
            [Yardstick.Shared("tools/frames-to-archive"), Yardstick.Shared("data/roost-frames"), scans, .. prefixes]
        );
        return scans;
    }

    /// <summary>Returns the page's address.</summary>
    public string Serve()
    {
        string[] arguments = ["serve", "--data", Data, "--source", Folder, "--urls", "http://127.0.0.1:0"];
        _servers.Add(
            Process.Start(
                new ProcessStartInfo(Executable, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!
        );
        _servers[^1].BeginErrorReadLine();
        return _servers[^1].StandardOutput.ReadLine()!.Split(' ')[^1];
    }

    public void Dispose()
    {
        foreach (var server in _servers)
        {
            server.Kill();
            server.WaitForExit();
        }

        Directory.Delete(Folder, recursive: true);
    }
}
