using System.Diagnostics;

namespace Roostcount.Tests.Support;

/// <summary>What some tests need of the machine. Without it they are skipped, except in CI, where they fail.</summary>
public static class Needs
{
    private static readonly Lazy<string?> MotoPython = new(() => Python("moto.server"));
    private static readonly Lazy<string?> PicturePython = new(() => Python("numpy, PIL"));
    private static readonly Lazy<string?> SciPyPython = new(() => Python("numpy, scipy"));

    public static string Repository { get; } = FindRepository();

    public static string Moto => Or(MotoPython.Value, "moto, the S3 server (pip install 'moto[server]')");

    public static string Pillow => Or(PicturePython.Value, "Python with numpy and Pillow");

    public static string SciPy => Or(SciPyPython.Value, "Python with numpy and scipy");

    public static string Rscript => Or(OnPath("Rscript"), "R");

    public static string Frictionless => Or(OnPath("frictionless"), "frictionless on the PATH");

    public static string Chromium =>
        Or(OnPath("chromium") ?? OnPath("chromium-browser") ?? OnPath("google-chrome"), "Chromium on the PATH");

    public static string PgBouncer => Or(Daemon("pgbouncer"), "PgBouncer");

    public static string Nginx => Or(Daemon("nginx"), "nginx");

    /// <summary>The program that gives a script mounts of its own, which end with it.</summary>
    public static string Unshare =>
        Or(
            OnPath("unshare") is { } unshare
            && Execute(unshare, "-rm", "mount", "-t", "tmpfs", "none", Path.GetTempPath()).Code == 0
                ? unshare
                : null,
            "unshare, to mount a small disk"
        );

    public static string Shared(string path)
    {
        var root = Environment.GetEnvironmentVariable("ROOSTCOUNT_SHARED") ?? Path.Combine(Repository, "..", "shared");
        return Or(
            Directory.Exists(Path.Combine(root, "data")) ? Path.GetFullPath(Path.Combine(root, path)) : null,
            "the public test data in ../shared"
        );
    }

    public static string Or(string? found, string what)
    {
        Assert.False(
            found is null && Environment.GetEnvironmentVariable("ROOSTCOUNT_NO_SKIPS") is not null,
            $"CI must provide {what}."
        );
        Assert.SkipWhen(found is null, $"Needs {what}.");
        return found;
    }

    public static string? OnPath(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);

    public static (int Code, string Output) Execute(string program, params string[] arguments) => ExecuteIn("", program, arguments);

    public static (int Code, string Output) ExecuteIn(string folder, string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder }
        );
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output + errors.Result);
    }

    public static string? Python(string modules) =>
        new[] { OnPath("python3"), "/usr/bin/python3" }.FirstOrDefault(python =>
            File.Exists(python) && Execute(python, "-c", $"import {modules}").Code == 0
        );

    /// <summary>Debian puts these where an ordinary user's PATH does not look.</summary>
    private static string? Daemon(string program) => OnPath(program) ?? (File.Exists($"/usr/sbin/{program}") ? $"/usr/sbin/{program}" : null);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "roostcount.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
