using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Import.OldScreening;

/// <summary>Has a sample of the days that were screened in another tool searched here, for the roosts that it could not add.</summary>
internal sealed class SearchRequest(Ledger ledger, EvidenceDesk desk, SurveyQueue queue, TimeProvider clock)
{
    /// <summary>Returns the id of the import that holds the request, or null if no day needed one; and how many days it covers.</summary>
    public (int? Id, int Days) Store(Selection selection)
    {
        var stored = ledger.Write(
            (db, rules) =>
            {
                int? id = null;
                var count = 0;
                foreach (var survey in selection.RequireKnown(db).From(db))
                {
                    // Days that have since been reviewed here are covered too, so that what their reviews added counts as missed.
                    var dates = db.DaysOf(survey)
                        .Where(day => day.HasImportedCount && day.Status == DayStatus.Done)
                        .Select(day => day.Date)
                        .ToList();
                    foreach (var date in dates)
                    {
                        id ??= OwnImport.Begin(
                            db,
                            clock.UtcNow(),
                            "search-imported: imported screening, to be searched by a sample",
                            rules.Today
                        );
                        db.ImportEntries.Add(
                            new()
                            {
                                ImportId = id.Value,
                                File = 0,
                                Station = survey.Station,
                                Date = date,
                                Claim = Claim.Stated,
                                Facts = new() { IsToBeSearched = true },
                            }
                        );
                    }

                    desk.Settle(db, rules, survey.Station, dates, null);
                    count += dates.Count;
                }

                return (id, count);
            }
        );
        queue.TopUp(selection.Stations);
        return stored;
    }
}
