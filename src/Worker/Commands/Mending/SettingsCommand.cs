using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Settings;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Mending;

internal sealed class SettingsCommand : Verb
{
    private readonly Option<bool> _apply = new("--apply")
    {
        Description = "Put the config in force. Without it, nothing is changed.",
    };

    public SettingsCommand()
        : base(
            "settings",
            "Show what the config's window, counting settings and seasons would change in the stored totals, or apply them.",
            "settings --apply --config roostcount.json"
        ) => Add(_apply);

    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData();
        var applies = call.Get(_apply);
        var stated = call.Settings.SurveyConfig;
        var config = stated with { StatesRules = true, StatesSeasons = true };
        var outcome = services.GetRequiredService<SettingsChanger>().Apply(config, null, Consent.All, commit: applies);
        if (outcome.Changes.Count == 0)
        {
            var changed = config.Rules.ChangesFrom(CountingRules.Default);
            var changes = changed.Count == 0 ? "" : $", which changes {string.Join(" and ", changed)}";
            call.Say($"The stored totals follow the config{changes}.");
            return ExitCode.Success;
        }

        if (call.ConfigFile is null && stated is { StatesRules: false, StatesSeasons: false })
        {
            call.Terminal.WriteLine("note: No config was given, so these are the defaults.");
        }

        call.Say([.. outcome.Changes, .. outcome.Costs]);
        call.SayMoves(outcome.Moves, isTrial: !applies);
        call.Say(
            applies
                ? "This is now in force. The old config undoes it, except for days screened meanwhile."
                : "Nothing was changed. Add --apply to do it."
        );
        return ExitCode.Success;
    }
}
