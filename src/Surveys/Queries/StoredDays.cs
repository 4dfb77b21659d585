using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Queries;

internal sealed record DayProblem(string Station, DateOnly Date, string Problem);

/// <summary>Answers questions about single days, across surveys.</summary>
internal sealed class StoredDays(Ledger ledger)
{
    /// <summary>Whether any day is stored, in a total or not.</summary>
    public bool Any() => ledger.Read(db => db.Days.Any());

    /// <summary>Of the days that are in a total, the latest whose counting had a problem.</summary>
    public List<DayProblem> LatestProblems(int most) =>
        ledger.Read(db =>
            db.DaysInTotals()
                .Where(day => day.Problem != null)
                .OrderByDescending(day => day.Date)
                .Take(most)
                .Select(day => new DayProblem(day.Station, day.Date, day.Problem!))
                .ToList()
        );

    /// <summary>All that was ever stored of a day, and what it comes to now.</summary>
    public (List<EvidenceItem> Items, DayDecision Decision) EvidenceOf(StationDay day) =>
        ledger.Read(db =>
        {
            var survey = SeasonMatching.SurveyHolding(db.Surveys.Where(survey => survey.Station == day.Station), day.Date);
            var decision = DayRule.Decide(DayEvidence.Load(db, day), ledger.Rules(db).For(survey));
            return (EvidenceList.Of(db, day), decision);
        });
}
