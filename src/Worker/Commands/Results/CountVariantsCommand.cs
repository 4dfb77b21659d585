using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review;
using Roostcount.Review.Frames;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Results;

internal sealed class CountVariantsCommand : Verb
{
    private const int MostFailuresShown = 10;

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Say how many days and scans it would take, and fetch nothing." };
    private readonly SurveyOptions _surveys;
    private readonly SourceOptions _source;

    public CountVariantsCommand()
        : base("count-variants", "Fetch the scans of screened roosts that lack what `export sensitivity` needs. No total moves.", "count-variants --station KCLE")
    {
        _surveys = new(this);
        Add(_dryRun);
        _source = new(this);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData(_source.Apply(call));
        var counter = services.GetRequiredService<LateVariants>();
        var due = counter.Due(_surveys.Of(call));
        call.Say($"Screened days whose roosts lack variants: {due.Count:N0}, on {Vocabulary.Count(due.Sum(day => day.Scans.Count), "scan")}.");
        if (due.Count == 0 || call.Get(_dryRun))
        {
            return ExitCode.Success;
        }

        var failures = await call.Terminal.ProgressAsync("Counting days", due.Count, step => CountAsync(counter, due, step, call.Cancel), () => "from the radar data");
        call.Say($"Counted {due.Count - failures.Count:N0} of {Vocabulary.Count(due.Count, "day")}.");
        call.Say(failures.Take(MostFailuresShown));
        return failures.Count == 0
            ? ExitCode.Success
            : throw new CommandException(
                $"{Vocabulary.Count(failures.Count, "day")} could not be counted. If the scans are elsewhere, give --source. "
                    + "Birds from another tool have no variants: count those days with `roostcount run --redo`, and screen them again."
            );
    }

    /// <summary>Returns a line for each day that could not be counted.</summary>
    private static async Task<List<string>> CountAsync(LateVariants counter, List<DayWithoutVariants> due, Action step, CancellationToken cancel)
    {
        List<string> failures = [];
        foreach (var day in due)
        {
            if (await counter.CountAsync(day, cancel) is { } why)
            {
                failures.Add($"  {day.Day.Day.Station} {day.Day.Day.Date.Iso()}: {why}");
            }

            step();
        }

        return failures;
    }
}
