using Roostcount.Import.Tables;
using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Import.Files;

/// <summary>roost-system's scans_ files.</summary>
internal sealed class ScanLists(ImportBatch batch, SeasonCalendar calendar)
{
    public void Read(Table table)
    {
        var file = table.Require("filename");
        var days = table.Rows.Select(row => batch.ScanIn(row, file)).ToLookup(found => found.Day, found => found.Scan);

        // A day that the list passes over, between others of its season, had no scans.
        foreach (
            var season in days.Select(day => day.Key).GroupBy(day => (day.Station, calendar.SeasonOf(day.Station, day.Date)))
        )
        {
            var first = season.Min(day => day.Date);
            var last = season.Max(day => day.Date);
            foreach (
                var day in season.Key.Item2 is null
                    ? season
                    : Season.Between(first, last).Select(date => new StationDay(season.Key.Station, date))
            )
            {
                batch.Add(
                    day,
                    new() { Scans = [.. days[day].DistinctBy(scan => scan.Time).OrderBy(scan => scan.Time)] },
                    days.Contains(day) ? Claim.Stated : Claim.Implied
                );
            }
        }
    }
}
