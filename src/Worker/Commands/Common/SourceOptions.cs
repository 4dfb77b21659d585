using System.CommandLine;
using Roostcount.Worker.Configuration;

namespace Roostcount.Worker.Commands.Common;

/// <summary>The flags that replace the configured source.</summary>
internal sealed class SourceOptions
{
    private readonly Option<string> _source = new("--source")
    {
        Description = "Where the scans are. [default: s3://unidata-nexrad-level2]",
        HelpName = "s3://BUCKET|FOLDER",
    };
    private readonly Option<string> _endpoint = new("--endpoint")
    {
        Description = "The address of an S3 server other than Amazon's.",
        HelpName = "URL",
    };

    public SourceOptions(Command command)
    {
        command.Add(_source);
        command.Add(_endpoint);
    }

    public bool AreGiven(Invocation call) => (call.Get(_source) ?? call.Get(_endpoint)) is not null;

    public Settings Apply(Invocation call)
    {
        var source = call.Settings.Source;
        return call.Settings with
        {
            Source = source with
            {
                Location = call.Get(_source) ?? source.Location,
                Endpoint = call.Get(_endpoint) ?? source.Endpoint,
            },
        };
    }
}
