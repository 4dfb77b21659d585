using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Import.OldScreening;

/// <param name="Id">That of the import that holds the request; null if no day needed one.</param>
/// <param name="Days">How many days with imported screening it covers.</param>
/// <param name="Uncounted">How many of those have roosts whose birds are still to be counted.</param>
internal sealed record SearchOutcome(int? Id, int Days, int Uncounted);

/// <summary>Has a sample of the days that were screened in another tool searched here, for the roosts that it could not add.</summary>
internal sealed class SearchRequest(Ledger ledger, EvidenceDesk desk, SurveyQueue queue, TimeProvider clock)
{
    private const string Description = "search-imported: imported screening, to be searched by a sample";

    public SearchOutcome Store(Selection selection)
    {
        var outcome = ledger.Write(
            (db, rules) =>
            {
                int? id = null;
                List<DayDecision> decisions = [];
                foreach (var survey in selection.RequireKnown(db).From(db))
                {
                    var evidenceOf = DayEvidence.Load(db, survey.Station, survey.FirstDate, survey.LastDate);
                    var dates = SearchMarks.Unmarked(survey, evidenceOf);

                    // Days that have since been reviewed here count too, so that what their reviews added counts as missed.
                    if (dates.Exists(date => new ImportEvidence(evidenceOf(date), rules).Screening is not null))
                    {
                        id ??= OwnImport.Begin(db, clock.UtcNow(), Description, rules.Today);
                        SearchMarks.Add(db, id.Value, survey, dates);
                        decisions.AddRange(desk.Settle(db, rules, survey.Station, dates, null).Select(day => day.Decision));
                    }
                }

                var searched = decisions.Count(decision => decision.Count?.Model == ImportEvidence.SearchedModel);
                var uncounted = decisions.Count(decision => decision.HoldsUpSearch);
                return new SearchOutcome(id, searched + uncounted, uncounted);
            }
        );
        queue.TopUp(selection.Stations);
        return outcome;
    }
}
