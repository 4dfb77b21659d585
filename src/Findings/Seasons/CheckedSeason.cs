using Roostcount.Storage;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Seasons;

/// <summary>A season with its days' scans and reviews, which the checks need. They are large, so hold one at a time.</summary>
internal sealed record CheckedSeason(SeasonFacts Facts, List<LabelledDay> Days, RulesInForce Rules)
{
    public static CheckedSeason Load(RoostContext db, SeasonFacts facts, RulesInForce rules) =>
        new(facts, LabelledDay.Load(db, facts.State.Survey, withTracks: false), rules.For(facts.State.Survey));
}
