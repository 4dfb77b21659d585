using System.Globalization;
using System.Text.RegularExpressions;
using Roostcount.Import.Tables;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Import.Files;

/// <summary>roost-system's day_counts_ files, and plain tables of station, date and count.</summary>
/// <param name="covered">The dates that the user says the files cover.</param>
internal sealed partial class DayCountFiles(
    ImportBatch batch,
    SeasonCalendar calendar,
    DateOnly today,
    bool areScreened,
    (DateOnly First, DateOnly Last)? covered
)
{
    public const string OutOfSeason = "its day is outside every season";

    public static readonly string[] CountColumns = ["count", "n_animals", "birds", "counts", "animals", "bats"];

    public void ReadStationDays(Table table)
    {
        var column = table.Require("station_day");
        var days = table.Rows.ConvertAll(row =>
            row.Text(column) is { Length: > 4 } cell && DateOf(cell[4..]) is { } date
                ? new StationDay(ImportBatch.StationIn(row, column, cell[..4]).Id, date)
                : throw row.Fault(column, "is not a station and a date, such as KCLE20150604")
        );
        var range = covered ?? RangeIn(table.Path, days);
        Read(table, days, range);
        if (range is null)
        {
            batch.Remarks.Add(
                $"{table.Path} does not say which dates it covers, so the days that it passes over stay unknown. "
                    + "If they are zero, give --from and --to."
            );
        }
    }

    public void ReadPlain(Table table)
    {
        var station = table.Require("station");
        var dates = DateColumn.Read(table, table.Require("date"), table.Options.DateOrder);
        var days = table
            .Rows.Zip(dates, (row, date) => new StationDay(ImportBatch.StationIn(row, station, row.Text(station)).Id, date))
            .ToList();
        Read(table, days, covered);
    }

    /// <summary>
    /// The dates in a name such as day_counts_KCLE_20150601_20151031.txt, unless the file's own rows belie them.
    /// </summary>
    private static (DateOnly First, DateOnly Last)? RangeIn(string path, List<StationDay> days) =>
        RangeInName().Match(Path.GetFileName(path)).Groups is var named
        && (DateOf(named[1].Value), DateOf(named[2].Value)) is ({ } first, { } last)
        && days.TrueForAll(day => day.Date >= first && day.Date <= last)
            ? (first, last)
            : null;

    /// <param name="range">The dates that it covers, if anyone has said.</param>
    private void Read(Table table, List<StationDay> days, (DateOnly First, DateOnly Last)? range)
    {
        var count = table.Require(CountColumns);
        var seen = new Dictionary<StationDay, int>();
        foreach (var (row, day) in table.Rows.Zip(days))
        {
            if (!seen.TryAdd(day, row.Line))
            {
                throw row.Fault($"{day} is repeated from row {seen[day]}. Give each day once.");
            }

            if (day.Date > today || day.Date.Year < 1991)
            {
                throw row.Fault($"{day} is outside the archive, which runs from 1991 to today. Check the date.");
            }

            if (row.Lacks(count))
            {
                batch.LeaveOut(row, "it has no count, so its day stays unknown");
                continue;
            }

            if (calendar.SeasonOf(day.Station, day.Date) is null)
            {
                batch.LeaveOut(row, OutOfSeason);
            }

            batch.Add(day, Facts(row.Count(count)));
        }

        if (range is not null)
        {
            PassOver(days, range.Value);
        }

        if (range is not null && table.EndsInMidLine)
        {
            batch.Remarks.Add(
                $"warning: {table.Path} does not end with a line break. If it was cut short, the zeros after its last row are "
                    + "wrong: undo this import."
            );
        }
    }

    /// <summary>Implies zero for the days in the range that are not listed, in each season that has one that is.</summary>
    public void PassOver(List<StationDay> listed, (DateOnly First, DateOnly Last) range)
    {
        var within =
            from station in listed.Select(day => day.Station).Distinct()
            from date in Season.Between(range.First, range.Last)
            where date < today && calendar.SeasonOf(station, date) is not null
            select new StationDay(station, date);
        var seasons = listed.Select(SeasonOf).ToHashSet();
        var passedOver = within.Except(listed).ToLookup(day => seasons.Contains(SeasonOf(day)));
        foreach (var day in passedOver[true])
        {
            batch.Add(day, Facts(0), Claim.Implied);
        }

        // A slip in a year, or dates meant for another file, must not make a whole season a final zero.
        if (passedOver.Contains(false))
        {
            batch.Remarks.Add(
                $"Days that were not taken as zero, since the file has no row in their season: {ImportEffects.Name([.. passedOver[false]])}. "
                    + "Check the dates. If a whole season is zero, give one of its days a row."
            );
        }

        (string, Season?) SeasonOf(StationDay day) => (day.Station, calendar.SeasonOf(day.Station, day.Date));
    }

    private ImportedFacts Facts(double birds) => areScreened ? new() { ScreenedBirds = birds } : new() { DetectorBirds = birds };

    private static DateOnly? DateOf(string text) =>
        DateOnly.TryParseExact(
            text.Trim('_', '-', ' '),
            ["yyyyMMdd", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        ) && date.Year is > 1900 and < 2200
            ? date
            : null;

    [GeneratedRegex("_([0-9]{8})_([0-9]{8})")]
    private static partial Regex RangeInName();
}
