using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Roostcount.Surveys.Settings;

namespace Roostcount.Review.Exports;

/// <summary>Columns and how to fill them. Released columns keep their names and places; new ones go last.</summary>
public sealed class CsvTable<TRow> : List<(string Name, Func<TRow, object?> Value)>
{
    public void Add(string name, Func<TRow, object?> value) => Add((name, value));

    public void Write(TextWriter output, IEnumerable<TRow> rows, bool header = true)
    {
        using var csv = new CsvWriter(
            output,
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" },
            leaveOpen: true
        );
        if (header)
        {
            ForEach(column => csv.WriteField(column.Name));
            csv.NextRecord();
        }

        foreach (var row in rows)
        {
            ForEach(column => csv.WriteField(Cell(column.Value(row))));
            csv.NextRecord();
        }
    }

    /// <summary>The same columns, with the sentences of those that hold ours in these words.</summary>
    internal CsvTable<TRow> In(Wording wording)
    {
        var worded = new CsvTable<TRow>();
        foreach (var (name, value) in this)
        {
            worded.Add(name, name is "note" or "warnings" or "why_provisional" or "screeners_note" ? row => wording.Say((string?)value(row)) : value);
        }

        return worded;
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",

            // A spreadsheet would run text that starts so as a formula. Numbers are not text, and keep their sign.
            string text => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..]
                ? "'" + text
                : text,
            bool flag => flag ? "true" : "false",
            DateOnly date => date.Iso(),
            DateTime time => $"{time:s}Z",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
