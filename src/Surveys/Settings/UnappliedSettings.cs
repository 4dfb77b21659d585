using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Settings;

/// <summary>How a config differs from what the stored totals follow, in sentences that give the fix.</summary>
internal sealed class UnappliedSettings(SurveyConfig config, RulesInForce rules)
{
    private const string Fix =
        "That is not in force: see what it would do with `roostcount settings`, and do it with `roostcount settings --apply`.";

    private readonly string? _rules =
        config.StatesRules && rules.Today != config.Rules
            ? $"The config changes {string.Join(" and ", config.Rules.ChangesFrom(rules.Today))}. {Fix}"
            : null;

    /// <summary>For the whole database, with the stations whose seasons differ.</summary>
    public List<string> Of(IEnumerable<string> stations) =>
        [.. stations.Select(station => $"The config changes the seasons of {station}. {Fix}").Prepend(_rules).OfType<string>()];

    public IEnumerable<string> Of(Survey survey)
    {
        if (_rules is not null)
        {
            yield return _rules;
        }

        if (config.ChangedSeasonOf(survey) is { } season)
        {
            yield return $"The config makes this season {season.Label}, {season.Span}. {Fix}";
        }

        if (survey.OwnScale is not null)
        {
            yield return "Version 1.0 counted it with another mass or cross-section than the rest. "
                + "`roostcount settings --apply` converts it.";
        }
    }
}
