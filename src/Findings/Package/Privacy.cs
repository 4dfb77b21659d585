using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Roostcount.Findings.Package;

/// <summary>Keeps people's names and notes out of a deposit. It goes by the columns' types, so no table can be forgotten.</summary>
internal sealed class Privacy(bool keepsNames, bool keepsNotes)
{
    private static readonly CsvConfiguration Format = new(CultureInfo.InvariantCulture) { NewLine = "\n", HasHeaderRecord = false };

    private readonly Dictionary<string, string> _numbers = [];

    public string InWords =>
        $"{(keepsNames ? "Reviewers are named" : "Reviewers are numbered")}, and people's notes are {(keepsNotes ? "included" : "left out")}.";

    /// <summary>Copies the rows of a table, whose header has been read.</summary>
    public void Copy(TextReader table, List<Column> columns, TextWriter output)
    {
        using var rows = new CsvParser(table, Format, leaveOpen: true);
        using var copy = new CsvWriter(output, Format, leaveOpen: true);
        while (rows.Read())
        {
            foreach (var (index, column) in columns.Index())
            {
                copy.WriteField(Shown(rows[index], column));
            }

            copy.NextRecord();
        }
    }

    private string Shown(string cell, Column column) =>
        column.Type switch
        {
            Column.Private when !keepsNotes => "",
            Column.Person when !keepsNames && cell.Length > 0 => _numbers.GetValueOrDefault(cell) ?? (_numbers[cell] = $"reviewer-{_numbers.Count + 1}"),
            _ => cell,
        };
}
