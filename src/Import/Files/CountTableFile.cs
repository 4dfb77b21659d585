using System.Globalization;
using System.Text.RegularExpressions;
using Roostcount.Import.Tables;
using Roostcount.Measurement.Replay;

namespace Roostcount.Import.Files;

/// <summary>Reads <c>unit,truth,detector_0,detector_10,…</c>. Dates come from a <c>date</c> column, or from ids such as KCLE20150601.</summary>
internal static partial class CountTableFile
{
    public static CountTable Read(string path, TableOptions? options = null)
    {
        var dateOrder = options?.DateOrder;
        var table = Table.Read(
            path,
            name => name is "unit" or "truth" or "date" || DetectorColumn().IsMatch(name),
            "the columns unit, truth and detector_0",
            options
        );
        var unit = table.Require("unit");
        var truth = table.Require("truth");
        var detectors = table
            .Columns.Select((name, column) => (Match: DetectorColumn().Match(name), Column: column))
            .Where(found => found.Match.Success)
            .Select(found => (Labels: int.Parse("0" + found.Match.Groups[1].Value, CultureInfo.InvariantCulture), found.Column))
            .ToList();
        if (detectors.Count == 0)
        {
            table.Require("detector_0");
        }

        if (table.Rows.Count == 0)
        {
            throw new InputException($"{path} has a header and no rows. It needs a row for each unit.");
        }

        var seen = new Dictionary<string, int>();
        foreach (var row in table.Rows.Where(row => !seen.TryAdd(row.Text(unit), row.Line)))
        {
            throw row.Fault(unit, $"is repeated from row {seen[row[unit]]}. Each unit may be there once");
        }

        return new CountTable(
            Path.GetFileName(path),
            table.Rows.ConvertAll(row => row.Count(truth)),
            detectors.Select(detector => (detector.Labels, table.Rows.Select(row => row.Count(detector.Column)).ToArray())),
            table.Find("date") is { } date ? DateColumn.Read(table, date, dateOrder) : DatesInIds(table, unit, dateOrder)
        );
    }

    private static List<DateOnly>? DatesInIds(Table table, int unit, DateOrder? order)
    {
        var dates = table
            .Rows.Select(row => DateInId().Match(row[unit]))
            .Select(match =>
                match.Success
                && DateOnly.TryParseExact(
                    $"{match.Groups[1]}{match.Groups[2]}{match.Groups[3]}",
                    "yyyyMMdd",
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.None,
                    out var date
                )
                    ? date
                    : (DateOnly?)null
            )
            .ToList();
        return !dates.Contains(null) ? dates.ConvertAll(date => date!.Value)
            : dates.Count(date => date is null) < dates.Count / 2
                ? throw table.Rows[dates.IndexOf(null)].Fault(unit, "holds no date, though most units do. Correct it")
            : table.Rows.TrueForAll(row => SpreadsheetDate().IsMatch(row[unit])) ? DateColumn.Read(table, unit, order)
            : null;
    }

    [GeneratedRegex("^detector_?([0-9]{0,9})$")]
    private static partial Regex DetectorColumn();

    [GeneratedRegex("(?<![0-9])((?:19|20)[0-9]{2})[-/_.]?([0-9]{2})[-/_.]?([0-9]{2})(?![0-9])")]
    private static partial Regex DateInId();

    [GeneratedRegex("^[0-9]{1,2}[-/.][0-9]{1,2}[-/.](19|20)[0-9]{2}$")]
    private static partial Regex SpreadsheetDate();
}
