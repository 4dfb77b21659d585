using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Surveys.Queries;

/// <summary>The first and last dates that an import has of one station.</summary>
internal sealed record ImportedSpan(string Station, DateOnly First, DateOnly Last);

/// <param name="Withdrawal">Null while it is in use.</param>
internal sealed record ListedImport(ImportRun Run, IReadOnlyList<ImportedSpan> Spans, Signature? Withdrawal);

/// <summary>Lists every import, with those that were withdrawn.</summary>
internal sealed class ImportList(Ledger ledger)
{
    /// <summary>Oldest first.</summary>
    public List<ListedImport> All() =>
        ledger.Read(db =>
        {
            var withdrawals = db.Withdrawals.Where(one => one.Kind == Withdrawable.Import).ToDictionary(one => one.TargetId);
            var spans = db
                .ImportEntries.GroupBy(entry => new { entry.ImportId, entry.Station })
                .Select(days => new
                {
                    days.Key,
                    First = days.Min(day => day.Date),
                    Last = days.Max(day => day.Date),
                })
                .AsEnumerable()
                .OrderBy(span => span.Key.Station, StringComparer.Ordinal)
                .ToLookup(span => span.Key.ImportId, span => new ImportedSpan(span.Key.Station, span.First, span.Last));
            var runs = db.ImportRuns.OrderBy(run => run.Id).ToList();
            return runs.ConvertAll(run => new ListedImport(run, [.. spans[run.Id]], withdrawals.GetValueOrDefault(run.Id)?.Signature));
        });
}
