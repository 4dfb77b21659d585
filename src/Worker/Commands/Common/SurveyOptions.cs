using System.CommandLine;
using Roostcount.Review.Surveys;

namespace Roostcount.Worker.Commands.Common;

/// <summary>The flags that choose among the stored surveys.</summary>
internal sealed class SurveyOptions
{
    private readonly Option<string[]> _stations = new("--station") { Description = "Only these stations.", HelpName = "ID,..." };
    private readonly Option<string[]> _seasons = new("--season") { Description = "Only these seasons.", HelpName = "YEAR,..." };

    public SurveyOptions(Command command)
    {
        command.Add(_stations);
        command.Add(_seasons);
    }

    public Selection Of(Invocation call) => Selection.Parse(call.Get(_stations), call.Get(_seasons));
}
