using System.CommandLine;
using System.Globalization;
using Roostcount.Radar.Volumes;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Roostcount.Worker.Commands;

internal sealed class CountCommand : Verb
{
    private readonly Argument<string> _file = new("FILE") { Description = "A radar scan." };
    private readonly Option<string> _circle = new("--circle")
    {
        Description = "Metres east and north of the radar, and the radius.",
        HelpName = "X,Y,R",
        Required = true,
    };

    public CountCommand()
        : base("count", "Print the birds in one circle of a scan.", "count KDOX20111001_110612_V04.gz --circle=-6909,68398,10560")
    {
        Add(_file);
        Add(_circle);
    }

    public override Task<int> RunAsync(Invocation call)
    {
        var circle = Parse(call.Get(_circle)!);
        var counter = new BirdCounter(call.Settings.Counting);
        var volume = ScanFiles.Read(call.Get(_file), path =>
            VolumeReader.ReadFile(path, counter.Request([circle], [])).RequireUsable()
        );
        if (!volume.IsComplete)
        {
            call.Terminal.WriteLine($"warning: The count may be low. {string.Join(" ", volume.Losses)}");
        }

        call.Out.WriteLine($"{counter.Count(counter.Prepare(volume, []), circle):0.0}");
        return Task.FromResult(CommandLine.Success);
    }

    private static Circle Parse(string text)
    {
        var numbers = text.Split(',')
            .Select(part =>
                double.TryParse(part.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : double.NaN
            )
            .ToList();
        if (numbers is not [var x, var y, var radius] || !numbers.TrueForAll(double.IsFinite))
        {
            throw new UsageException($"--circle '{text}' must be three numbers in metres, as in --circle=-6909,68398,10560.");
        }

        return new Circle(x, y, radius) is var circle && circle.IsOnFrame()
            ? circle
            : throw new UsageException(
                $"--circle '{text}' is off the frame. X and Y must be within ±150000 m, and the radius above 0 and at most 150000 m."
            );
    }
}
