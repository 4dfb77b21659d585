using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;

namespace Roostcount.Worker.Commands;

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

        List<TrainingLabel> labels = [];
        var failed = await call.Terminal.ProgressAsync("Rendering frames", days.Count, async step =>
        {
            var lost = 0;
            foreach (var day in days)
            {
                try
                {
                    labels.AddRange(
                        await training.RenderAsync(
                            day,
                            (name, png) => OutputFile.Write(Path.Combine(folder, name), file => file.Write(png)),
                            call.Cancel
                        )
                    );
                }
                catch (Radar.ScanSourceException error)
                {
                    lost++;
                    call.Terminal.WriteLine(
                        Hosting.Terminal.OneLine($"warning: {day.Day.Station} {day.Day.Date:O} is left out. {error.Message}")
                    );
                }

                step();
            }

            return lost;
        });
        OutputFile.Write(Path.Combine(folder, "labels.csv"), file =>
        {
            using var text = new StreamWriter(file);
            TrainingLabel.Table.Write(text, labels);
        });
        call.Out.WriteLine(
            $"Wrote {labels.DistinctBy(label => label.Scan).Count()} frames of {days.Count - failed} days, with {labels.Count(label => label.Circle is not null)} circles, to {folder}."
        );
        return failed == 0
            ? CommandLine.Success
            : throw new CommandException(
                $"The scans of {failed} screened days could not be fetched. Run it again when their source is back."
            );
    }
}
