using System.CommandLine;
using Roostcount.Review.Surveys;

namespace Roostcount.Worker.Commands.Common;

/// <summary>The flags that choose among the stored surveys.</summary>
internal sealed class SurveyOptions
{
    private readonly Option<string[]> _stations = new("--station") { Description = "Only these stations.", HelpName = "ID,..." };
    private readonly Option<string[]> _seasons = new("--season") { Description = "Only these seasons.", HelpName = "YEAR,..." };
    private readonly Option<string>? _study;

    /// <param name="study">What --study means to this command, if it has that flag.</param>
    public SurveyOptions(Command command, string? study = null)
    {
        command.Add(_stations);
        command.Add(_seasons);
        if (study is not null)
        {
            _study = new("--study") { Description = study, HelpName = "NAME" };
            command.Add(_study);
        }
    }

    public Selection Of(Invocation call) =>
        Selection.Parse(call.Get(_stations), call.Get(_seasons)) with { Study = _study is null ? null : call.Get(_study) };
}
