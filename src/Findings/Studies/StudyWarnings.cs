using Roostcount.Findings.Trends;
using Roostcount.Storage;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Studies;
using Roostcount.Tracking.Counting;

namespace Roostcount.Findings.Studies;

/// <summary>Differences between a study's years that could pass for a trend. They can be told before anyone screens.</summary>
internal static class StudyWarnings
{
    // The first summers of the scan patterns with closely spaced tilts: 12, then 212, and then 35 and 215.
    private static readonly int[] YearsOfNewPatterns = [2004, 2007, 2018];

    public static List<string> OfPlan(StudyPlanning planning, StudyRequest request) => planning.OfMembers(request, Of);

    public static List<string> Of(RoostContext db, List<StudyMember> members, RulesInForce rules)
    {
        var differences =
            from station in members.Where(member => member.Survey is not null).GroupBy(member => member.Row.Station, member => member.Survey!)
            where station.Count() > 1
            let traits = station.Select(survey => SeasonTraits.Load(db, survey, DayFacts.Of(db.DaysOf(survey)), rules))
            from difference in SeasonTraits.Differences([.. traits.Where(season => season.RadarShare is not null)])
            select difference;
        return [.. differences.Prepend(OfUncounted(members, rules)).OfType<string>().Distinct()];
    }

    /// <summary>The scans of seasons that are not counted have not been seen, so the calendar has to tell.</summary>
    private static string? OfUncounted(List<StudyMember> members, RulesInForce rules)
    {
        var first = members.Min(member => member.Row.Year);
        var last = members.Max(member => member.Row.Year);
        var changes = Array.FindAll(YearsOfNewPatterns, year => first < year && year <= last);
        return changes.Length > 0 && members.Exists(member => member.IsAwaited) && rules.Today.Counting.Rule != CountingRule.Interpolated
            ? $"The radars took up new scan patterns in {string.Join(", ", changes)}. By the published rule those count as few as half the "
                + $"birds, which can pass for a trend. {SeasonTraits.CountAlike}"
            : null;
    }
}
