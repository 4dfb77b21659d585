using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Results;

/// <summary><c>export training</c>: a folder of frames and their labels.csv.</summary>
internal static class TrainingExport
{
    public static async Task<int> RunAsync(Invocation call, IServiceProvider services, Selection selection, string folder)
    {
        var training = services.GetRequiredService<TrainingFrames>();
        var days = training.Days(selection);
        if (days.Count == 0)
        {
            throw new CommandException(
                "No day has been screened yet, so there is nothing to train on. Screen some in the page first."
            );
        }

        var (labels, failed) = await call.Terminal.ProgressAsync("Rendering frames", days.Count, step =>
            RenderAsync(call, training, days, folder, step)
        );
        if (failed == days.Count)
        {
            throw new CommandException("The scans of no screened day could be fetched, so nothing was written. Run it again when their source is back.");
        }

        OutputFile.WriteText(Path.Combine(folder, "labels.csv"), text => TrainingLabel.Table.Write(text, labels));
        var frames = labels.DistinctBy(label => label.Scan).Count();
        var circles = labels.Count(label => label.Circle is not null);
        call.Out.WriteLine($"Wrote {frames} frames of {days.Count - failed} days, with {circles} circles, to {folder}.");
        if (failed > 0)
        {
            throw new CommandException(
                $"The scans of {failed} screened days could not be fetched. Run it again when their source is back."
            );
        }

        return ExitCode.Success;
    }

    private static async Task<(List<TrainingLabel> Labels, int FailedDays)> RenderAsync(
        Invocation call,
        TrainingFrames training,
        IReadOnlyList<TrainingDay> days,
        string folder,
        Action step
    )
    {
        List<TrainingLabel> labels = [];
        var failed = 0;
        foreach (var day in days)
        {
            try
            {
                labels.AddRange(await training.RenderAsync(day, Save, call.Cancel));
            }
            catch (Radar.ScanSourceException error)
            {
                failed++;
                call.Terminal.WriteOneLine($"warning: {day.Day.Station} {day.Day.Date:O} is left out. {error.Message}");
            }

            step();
        }

        return (labels, failed);

        void Save(string name, byte[] png) => OutputFile.Write(Path.Combine(folder, name), file => file.Write(png));
    }
}
