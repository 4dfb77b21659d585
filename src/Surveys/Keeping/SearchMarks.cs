using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Keeping;

/// <summary>
/// Marks a survey's imported screening as to be searched by a sample. Every date is marked, so that the search also covers
/// screening that is imported or counted later.
/// </summary>
internal static class SearchMarks
{
    /// <summary>The survey's dates that no standing request has marked.</summary>
    public static List<DateOnly> Unmarked(Survey survey, Func<DateOnly, DayEvidence> evidenceOf) =>
        [.. Season.Between(survey.FirstDate, survey.LastDate).Where(date => !evidenceOf(date).Imports.Any(ImportEvidence.IsSearchMark))];

    public static void Add(RoostContext db, int importId, Survey survey, List<DateOnly> dates) =>
        db.ImportEntries.AddRange(
            dates.Select(date => new ImportEntry
            {
                ImportId = importId,
                File = 0,
                Station = survey.Station,
                Date = date,
                Claim = Claim.Stated,
                Facts = new() { IsToBeSearched = true },
            })
        );
}
