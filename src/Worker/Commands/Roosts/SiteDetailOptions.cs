using System.CommandLine;
using Roostcount.Surveys.Sites;
using Roostcount.Worker.Commands.Common;

namespace Roostcount.Worker.Commands.Roosts;

/// <summary>The flags that describe a site.</summary>
internal sealed class SiteDetailOptions
{
    private const string Nothing = "-";

    private readonly Option<string> _species = new("--species") { Description = $"What roosts there. {Nothing} removes it.", HelpName = "TEXT" };
    private readonly Option<string> _notes = new("--notes") { Description = $"They replace the earlier notes. {Nothing} removes them.", HelpName = "TEXT" };
    private readonly Option<string> _confirmed = new("--confirmed") { Description = "Whether someone has seen the roost from the ground.", HelpName = "yes|no" };

    public SiteDetailOptions(Command command)
    {
        command.Add(_species);
        command.Add(_notes);
        command.Add(_confirmed);
    }

    private enum Answer
    {
        Yes,
        No,
    }

    public SiteDetails Of(Invocation call) =>
        new(null, TextOf(call.Get(_species)), TextOf(call.Get(_notes)), call.Choice<Answer>(_confirmed) is { } answer ? answer == Answer.Yes : null);

    private static string? TextOf(string? typed) => typed == Nothing ? "" : typed;
}
