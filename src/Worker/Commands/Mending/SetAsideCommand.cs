using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Surveys.Changes;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Mending;

/// <summary><c>set-aside</c>, and <c>bring-back</c>, which undoes it.</summary>
internal sealed class SetAsideCommand : Verb
{
    private readonly SurveyOptions _surveys;
    private readonly Option<string> _reason = new("--reason") { Description = "Why. It is kept.", HelpName = "TEXT" };
    private readonly bool _bringsBack;

    private SetAsideCommand(string name, string description, bool bringsBack)
        : base(name, description, $"{name} --station KCLX --season 2025")
    {
        _surveys = new(this);
        _bringsBack = bringsBack;
        Add(_reason);
    }

    public static Verb Away() =>
        new SetAsideCommand(
            "set-aside",
            "Take a station or a season out of the totals, the sums and the queue. All of it is kept.",
            bringsBack: false
        );

    public static Verb Back() => new SetAsideCommand("bring-back", "Return a station or a season that was set aside.", bringsBack: true);

    public override async Task<int> RunAsync(Invocation call)
    {
        var selection = _surveys.Of(call);
        var signature = call.Sign(call.Get(_reason));
        if (selection.IsEverything)
        {
            throw new UsageException("Name a station with --station, a season with --season, or both.");
        }

        await using var services = call.ServicesOnStoredData();
        var rulings = services.GetRequiredService<SurveyRulings>();
        var outcome = _bringsBack ? rulings.BringBack(selection, signature) : rulings.SetAside(selection, signature);
        call.Say(outcome.Lines);
        call.SayMoves(outcome.Moves);
        if (!_bringsBack)
        {
            call.Say("`roostcount bring-back` with the same --station and --season undoes this.");
        }

        return ExitCode.Success;
    }
}
