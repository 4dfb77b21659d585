using System.CommandLine;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Volumes;

namespace Roostcount.Worker.Commands;

internal sealed class FramesCommand : Verb
{
    private readonly Argument<string[]> _paths = new("FILE_OR_FOLDER")
    {
        Description = "Scans.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder to write to.",
        HelpName = "DIR",
        Required = true,
    };

    public FramesCommand()
        : base("frames", "Write scans as the PNG frames that the detector sees, for training.", "frames scans/ --out frames/")
    {
        Add(_paths);
        Add(_out);
    }

    public override Task<int> RunAsync(Invocation call)
    {
        var files = ScanFiles.Expand(call.Get(_paths));
        return call.Terminal.ProgressAsync("Rendering", files.Count, step =>
        {
            var code = CommandLine.Success;
            foreach (var file in files)
            {
                call.Cancel.ThrowIfCancellationRequested();
                if (
                    ScanFiles.TryRead(
                        file,
                        path => FrameRenderer.Render(VolumeReader.ReadFile(path, FrameRenderer.Request)),
                        call.Terminal
                    ) is
                    { } frame
                )
                {
                    OutputFile.Write(Path.Combine(call.Get(_out)!, Path.GetFileName(file) + ".png"), stream =>
                        stream.Write(FramePicture.ForTraining(frame))
                    );
                }
                else
                {
                    code = CommandLine.Failure;
                }

                step();
            }

            return Task.FromResult(code);
        });
    }
}
