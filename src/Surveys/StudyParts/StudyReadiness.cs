using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.StudyParts;

/// <summary>How much of a study is counted. Its first round waits for most of it, so that the budget is not spent on the first seasons.</summary>
/// <param name="Mornings">Those that it counts, without any that were accepted as lacking.</param>
/// <param name="Untried">Those of them that are not counted yet, or are of a season that is not over.</param>
internal sealed record StudyReadiness(int Mornings, int Untried)
{
    // A judgement. Days that join later are drawn from too, so it affects no total's bias.
    private const double MostShareUntried = 1.0 / 3;

    public bool IsReady => Untried <= MostShareUntried * Mornings;

    public static StudyReadiness Of(RoostContext db, IEnumerable<StudyMember> members, int every, TimeProvider clock)
    {
        var mornings = 0;
        var untried = 0;
        foreach (var member in members.Where(member => member.Survey is not null || member.IsAwaited))
        {
            var days = (member.Row.LastDate.DayNumber - member.Row.FirstDate.DayNumber + every) / every;
            var isCounted = member.Survey is { } survey && IsOver(survey, clock);
            var runs = isCounted ? SurveySummary.Of(db, member.Survey!).Gaps.Runs : [];
            var gaps = runs.Where(run => run.Gap is Gap.NotProcessed or Gap.Failed).ToLookup(run => run.Acceptance is null);
            mornings += Math.Max(0, days - gaps[false].Sum(run => run.Count() * run.Every / every));
            untried += isCounted ? gaps[true].Sum(run => run.Count() * run.Every / every) : days;
        }

        return new(mornings, untried);
    }

    /// <summary>A season joins its study only then, or each night would call for more draws.</summary>
    public static bool IsOver(Survey survey, TimeProvider clock) => clock.TodayAt(survey.Station) > survey.LastDate;
}
