using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Keeping;

/// <summary>Decides again the days that an earlier release decided, so that what its rule let pass is found.</summary>
internal sealed class UpgradeOfRule(DayKeeper keeper, SurveyConfig config)
{
    public static bool IsDue(RoostContext db) => Due(db).Any();

    public void Run(RoostContext db)
    {
        var rules = RulesInForce.Load(db, config.Rules);
        foreach (var id in Due(db).Select(survey => survey.Id).ToList())
        {
            var survey = db.Surveys.Find(id)!;
            survey.RuleVersion = Survey.TodaysRuleVersion;
            CompleteSearch(db, survey);
            keeper.Settle(db, rules, survey);
        }
    }

    private static IQueryable<Survey> Due(RoostContext db) => db.Surveys.Where(survey => survey.RuleVersion < Survey.TodaysRuleVersion);

    /// <summary>Version 1.1 searched only the days that had their imported birds when it was asked to.</summary>
    private static void CompleteSearch(RoostContext db, Survey survey)
    {
        if (survey.Absence == Absence.Merged)
        {
            return;
        }

        var evidenceOf = DayEvidence.Load(db, survey.Station, survey.FirstDate, survey.LastDate);
        var imports = Season.Between(survey.FirstDate, survey.LastDate).SelectMany(date => evidenceOf(date).Imports);
        if (imports.FirstOrDefault(ImportEvidence.IsSearchMark) is { } mark)
        {
            SearchMarks.Add(db, mark.Run.Id, survey, SearchMarks.Unmarked(survey, evidenceOf));
        }
    }
}
