using System.Text;
using System.Text.RegularExpressions;
using Roostcount.Worker.Commands;
using Roostcount.Worker.Shell;

namespace Roostcount.Tests.Support;

public sealed record Outcome(int Code, string Out, string Error)
{
    public List<Dictionary<string, string>> Rows => Csv.Parse(Succeeded().Out);

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit {Code}: {Error}");
        return this;
    }

    /// <summary>One line that names the cause, and no stack trace.</summary>
    public void Refused(int code, params string[] words)
    {
        var line = Assert.Single(Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal));
        Assert.All(words, word => Assert.Contains(word, line));
        Assert.DoesNotContain("Exception", Error);
        Assert.Equal(code, Code);
    }
}

/// <summary>A user's machine: a scratch folder, a clock and settings, with the whole program run inside this process.</summary>
public sealed class Lab : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("roostcount-test-").FullName;

    public string Data => PathOf("data");

    public string Scans => Directory.CreateDirectory(PathOf("scans")).FullName;

    public TimeProvider Clock { get; set; } = TimeProvider.System;

    public Dictionary<string, string?> Variables { get; } = [];

    public Lab()
    {
        // No test may fall back on the public bucket.
        Set("source.location", Scans).Set("measurement.seed", 1).Set("detector.device", "cpu");
        Variables["ROOSTCOUNT_DATA"] = Data;
        Variables["ROOSTCOUNT_TRACE"] = "1";
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text, Encoding? encoding = null)
    {
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding(false));
        return PathOf(name);
    }

    public Lab Set(string key, object value)
    {
        Variables["ROOSTCOUNT__" + key.Replace(".", "__")] = $"{value}";
        return this;
    }

    public async Task<Outcome> Run(params string[] args)
    {
        var (output, error) = (new Transcript(), new Transcript());
        var code = await CommandLine.RunAsync(args, new Surroundings(output, error, Clock, Variables), CancellationToken.None);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public Spawned Spawn(params string[] args) => new(Variables, Spawned.Roostcount, args);

    public async Task<Outcome> Process(string from, string to, params string[] more) =>
        await Run(["run", "--station", "KDOX", "--from", from, "--to", to, .. more]);

    public async Task<Dictionary<string, string>> Total() => Assert.Single((await Run("export", "totals")).Rows);

    public async Task<List<Dictionary<string, string>>> Days() => (await Run("export", "days")).Rows;

    /// <summary>Returns the reviewer's token.</summary>
    public async Task<string> AddReviewer(string name) => (await Run("reviewer", "add", name)).Succeeded().Out.Trim().Split('#')[1];

    public async Task<Site> Serve(params string[] args)
    {
        var (output, log, stop) = (new Transcript(), new Transcript(), new CancellationTokenSource());
        string[] command =
        [
            .. args.DefaultIfEmpty("serve"),
            .. args.Contains("--urls") ? [] : new[] { "--urls", "http://127.0.0.1:0" },
        ];
        var running = Task.Run(() => CommandLine.RunAsync(command, new Surroundings(output, log, Clock, Variables), stop.Token));
        await Wait.Until(() => running.IsCompleted || output.ToString().Contains("http://"));
        Assert.False(running.IsCompleted, log.ToString());
        return new Site(new Uri(Regex.Match(output.ToString(), @"http://\S+").Value), log, stop, running);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

/// <summary>Text that one thread may read while others write.</summary>
public sealed class Transcript : TextWriter
{
    private readonly StringBuilder _text = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override string NewLine => "\n";

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + "\n");

    public override void Write(string? value)
    {
        lock (_text)
        {
            _text.Append(value);
        }
    }

    public override string ToString()
    {
        lock (_text)
        {
            return _text.ToString();
        }
    }
}

public static class Wait
{
    public static Task Until(Func<bool> holds) => Until(() => Task.FromResult(holds()));

    /// <summary>The limit only ends a hung test; it measures nothing.</summary>
    public static async Task Until(Func<Task<bool>> holds)
    {
        var end = DateTime.UtcNow.AddMinutes(4);
        while (!await holds())
        {
            Assert.True(DateTime.UtcNow < end, "It never happened.");
            await Task.Delay(40);
        }
    }
}
