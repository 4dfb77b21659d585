using System.Diagnostics;
using System.Globalization;

namespace Roostcount.Bench;

/// <summary>Times work against B: the seconds that libbz2 takes on one core just to unpack one large scan, in this same run.</summary>
internal static class Yardstick
{
    private static readonly Lazy<double> Baseline = new(() =>
    {
        var seconds = double.Parse(Execute("python3", Shared("tools/bzip2-baseline"), LargeScan), CultureInfo.InvariantCulture);
        Console.WriteLine($"B = {seconds:0.000} s, with {Environment.ProcessorCount} cores");
        return seconds;
    });

    public static string LargeScan => Shared("data/level2/KLOT20210729_123848_V06");

    public static string Shared(string path) =>
        Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable("ROOSTCOUNT_SHARED") ?? "../shared", path));

    public static string Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var log = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {log.Result}");
    }

    /// <summary>The median of five runs, after enough others for the compiler to settle.</summary>
    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 2;)
        {
            await work();
        }

        List<double> seconds = [];
        while (seconds.Count < 5)
        {
            var watch = Stopwatch.StartNew();
            await work();
            seconds.Add(watch.Elapsed.TotalSeconds);
        }

        return seconds.Order().ElementAt(2);
    }

    public static Task<double> SecondsAsync(Action work) =>
        SecondsAsync(() =>
        {
            work();
            return Task.CompletedTask;
        });

    public static void Report(string what, double seconds) =>
        Console.WriteLine($"{seconds / Baseline.Value,9:0.0000} B {seconds * 1000,10:0.0} ms  {what}");
}
