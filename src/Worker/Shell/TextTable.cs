using Roostcount.Review.Exports;

namespace Roostcount.Worker.Shell;

/// <summary>Aligned columns of plain text, which read the same on a terminal and in a mail from cron.</summary>
internal static class TextTable
{
    public static void Print<TRow>(this CsvTable<TRow> columns, TextWriter output, IEnumerable<TRow> rows)
    {
        var body = rows.Select(row => columns.Select(column => Terminal.OneLine($"{column.Value(row)}")).ToList()).ToList();
        var lines = body.Prepend([.. columns.Select(column => column.Name)]).ToList();
        var widths = columns.Select((_, index) => lines.Max(line => line[index].Length)).ToList();
        var numeric = columns.Select((_, index) => body.TrueForAll(line => !line[index].Any(char.IsLetter))).ToList();
        foreach (var line in lines)
        {
            output.WriteLine(
                string.Join(
                        "  ",
                        line.Select((cell, index) => numeric[index] ? cell.PadLeft(widths[index]) : cell.PadRight(widths[index]))
                    )
                    .TrimEnd()
            );
        }
    }
}
