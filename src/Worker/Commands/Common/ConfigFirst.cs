using Microsoft.Extensions.DependencyInjection;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Settings;

namespace Roostcount.Worker.Commands.Common;

/// <summary>A command that adds days first puts the config in force, and tells the user what that did.</summary>
internal static class ConfigFirst
{
    /// <param name="stations">Whose seasons to fit; null for all.</param>
    public static void Apply(Invocation call, IServiceProvider services, IReadOnlyCollection<string>? stations, Consent consent)
    {
        var config = services.GetRequiredService<SurveyConfig>();
        var changer = services.GetRequiredService<SettingsChanger>();
        var outcome = changer.Apply(config, stations, consent);
        if (outcome.Changes.Count > 0)
        {
            call.Say(outcome.Changes);
            call.Say(outcome.Costs);
            call.SayMoves(outcome.Moves);
        }

        var kept = changer.StoredChangesFrom(config);
        if (kept.Count > 0)
        {
            call.Terminal.WriteLine(
                $"note: No config was given, so the stored settings hold, which change {string.Join(" and ", kept)}."
            );
        }
    }
}
