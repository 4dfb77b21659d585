using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Exports;
using Roostcount.Tracking.Detection;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Scans;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.SingleScans;

internal sealed class DetectCommand : Verb
{
    private static readonly CsvTable<(string File, Ring Ring)> Table = new()
    {
        { "file", row => Path.GetFileName(row.File) },
        { "x_m", row => row.Ring.Circle.XMetres },
        { "y_m", row => row.Ring.Circle.YMetres },
        { "radius_m", row => row.Ring.Circle.RadiusMetres },
        { "score", row => row.Ring.Score },
    };

    private readonly Argument<string[]> _paths = new("FILE_OR_FOLDER")
    {
        Description = "Scans. Those of one morning are taken as a sequence.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<double?> _minScore = new("--min-score")
    {
        Description = "The least score to print, from 0 to 1. [default: the setting detector.minScore]",
        HelpName = "P",
    };

    public DetectCommand()
        : base("detect", "Find roost rings in scans, and print them as CSV.", "detect scans/2011/10/01/KDOX --min-score 0.2")
    {
        Add(_paths);
        Add(_minScore);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var minScore = call.Get(_minScore) ?? call.Settings.Detector.MinScore;
        if (minScore is not (>= 0 and <= 1))
        {
            throw new UsageException("--min-score must be from 0 to 1.");
        }

        var files = new FileDetection(ScanFiles.Expand(call.Files(_paths), call.Terminal), call.Terminal);
        files.ReadAhead();
        await using var services = call.Services();
        var detector = services.GetRequiredService<RoostDetector>();
        Table.Write(call.Out, []);
        await call.Terminal.ProgressAsync("Detecting", files.Count, async step =>
        {
            await foreach (var (file, rings) in files.DetectAsync(detector, minScore, call.Settings.Tracking, call.Cancel))
            {
                Table.Write(call.Out, rings.Select(ring => (file, ring)), header: false);
                step();
            }

            return true;
        });
        foreach (var note in files.Notes())
        {
            call.Terminal.WriteOneLine($"note: {note}");
        }

        return files.Refused == 0 ? ExitCode.Success : ExitCode.Failure;
    }
}
