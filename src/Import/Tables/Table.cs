using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Roostcount.Import.Tables;

/// <summary>A file has no table of any kind that was looked for.</summary>
internal sealed class NoTableException(string message) : InputException(message);

/// <summary>A table as people save them: a workbook or any usual delimiter, any letter case, a title above the header, empty rows, a row of totals.</summary>
internal sealed class Table
{
    public const int MostRows = 1_000_000;
    public const int MostColumns = 1000;

    private Table(string path, Header header, TableOptions options)
    {
        Path = path;
        Header = header;
        Options = options;
        Numbers = new NumberStyle(this);
    }

    public string Path { get; }

    public Header Header { get; }

    public TableOptions Options { get; }

    /// <inheritdoc cref="Header.Columns"/>
    public IReadOnlyList<string> Columns => Header.Columns;

    public List<Row> Rows { get; } = [];

    /// <summary>The comments that look like data. They are not among the rows.</summary>
    public List<Row> CommentedRows { get; } = [];

    public NumberStyle Numbers { get; }

    /// <summary>It has no last line break, as when a copy was cut short.</summary>
    public bool EndsInMidLine { get; private init; }

    /// <param name="isKnownColumn">The header is the early line that has the most such names.</param>
    /// <param name="expected">The columns to name if there is no header.</param>
    /// <param name="columnOfList">Given the first line of a file without a header, names its one column if it can.</param>
    /// <exception cref="InputException">The file cannot be read as a table.</exception>
    public static Table Read(
        string path,
        Func<string, bool> isKnownColumn,
        string expected,
        TableOptions? options = null,
        Func<string, string?>? columnOfList = null
    ) => Read(path, TableText.Bytes(path), isKnownColumn, expected, options, columnOfList);

    /// <summary>The same for a file that is at hand already. The path only names it in faults.</summary>
    public static Table Read(
        string path,
        byte[] bytes,
        Func<string, bool> isKnownColumn,
        string expected,
        TableOptions? options = null,
        Func<string, string?>? columnOfList = null
    )
    {
        bytes = Workbook.Matches(bytes) ? SheetOf(path, Workbook.Sheets(path, bytes), isKnownColumn, options?.Sheet) : bytes;
        var first = TableText.Lines(bytes).FirstOrDefault(line => !string.IsNullOrWhiteSpace(line));
        var header = Header.In(TableText.Lines(bytes), isKnownColumn)
            ?? (first is not null && columnOfList?.Invoke(first) is { } only ? new Header(0, ',', [only]) : null)
            ?? throw new NoTableException(
                first?.Contains('\0', StringComparison.Ordinal) == true
                    ? $"{path} is not a text table. Give a CSV file."
                    : $"{path} {(first is null ? "is empty" : "has no header that is understood")}. It needs {expected}."
            );
        if (header.Columns.Where(isKnownColumn).CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"{path}, row {header.Line}: the column '{twice}' is there twice. Remove or rename one.");
        }

        var table = new Table(path, header, options ?? new()) { EndsInMidLine = TableText.EndsInMidLine(bytes) };
        var lines = TableText.Lines(bytes).Skip(header.Line);
        table.ReadRows(header.IsSpaced ? SpacedLines.WithTabs(lines, header.IsAligned) : lines);
        if (table.Rows is [_, .., var last] && Header.Normal(last.Cells[0]) is "total" or "totals" or "sum" or "grand_total")
        {
            table.Rows.RemoveAt(table.Rows.Count - 1);
        }

        if (table.Rows is [var top, var next, ..] && NamesUnits(top, next))
        {
            table.Rows.RemoveAt(0);
        }

        new UnnamedCells(table).Settle();
        return table;
    }

    /// <summary>The index of the first of these columns that is there.</summary>
    public int? Find(params string[] names) =>
        names
            .Select(name => Array.IndexOf(Header.Columns, name))
            .Where(index => index >= 0)
            .Select(index => (int?)index)
            .FirstOrDefault();

    public int Require(params string[] names) =>
        Find(names)
        ?? throw new InputException($"{Path} has no column '{names[0]}'. Its header has {string.Join(", ", Columns.Take(30))}.");

    /// <summary>It has words only, and only above numbers.</summary>
    private static bool NamesUnits(Row top, Row next) =>
        top
            .Cells.Index()
            .All(cell =>
                cell.Item.Length == 0
                || (!cell.Item.Any(char.IsDigit) && next[cell.Index].TrimStart('-') is [>= '0' and <= '9', ..])
            );

    private static byte[] SheetOf(
        string path,
        List<(string Name, byte[] Text)> sheets,
        Func<string, bool> isKnownColumn,
        string? wanted
    )
    {
        var tables = sheets.FindAll(sheet =>
            wanted is null
                ? sheets.Count == 1 || Header.In(TableText.Lines(sheet.Text), isKnownColumn)?.Columns.Count(isKnownColumn) > 1
                : sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        return tables switch
        {
            [var only] => only.Text,
            [] when wanted is null => sheets.FirstOrDefault().Text ?? [],
            [] => throw new InputException($"{path} has no sheet '{wanted}'. It has {Names(sheets)}."),
            _ => throw new InputException($"{path} has a table on each of the sheets {Names(tables)}. Name one with --sheet."),
        };

        static string Names(List<(string Name, byte[] Text)> some) => string.Join(", ", some.Select(sheet => $"'{sheet.Name}'"));
    }

    private void ReadRows(IEnumerable<string> lines)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = Header.IsSpaced ? "\t" : Header.Delimiter.ToString(),
            HasHeaderRecord = false,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null,
        };
        using var text = new JoinedLines(lines);
        using var parser = new CsvParser(text, settings);
        for (var line = Header.Line + 1; parser.Read(); line = Header.Line + parser.RawRow + 1)
        {
            var row = new Row(
                this,
                line,
                parser.Count <= MostColumns ? CellsOf(parser) : [.. Enumerable.Repeat("?", MostColumns + 1)]
            );
            var raw = parser.RawRecord;
            if (raw.Contains('\0', StringComparison.Ordinal))
            {
                throw row.Fault("this is not text, so the file is damaged or is no table. Give a CSV file.");
            }

            if (raw.AsSpan().Count('"') % 2 == 1 && raw.AsSpan().TrimEnd().Contains('\n'))
            {
                throw row.Fault("a quotation mark is never closed. Close it, or remove it.");
            }

            if (row.IsCommentLikeData && CommentedRows.Count < MostRows)
            {
                CommentedRows.Add(row);
            }

            // A repeated header is where two files were joined.
            if (!row.IsBlankOrComment && !row.Cells.Select(Header.Normal).SequenceEqual(Columns))
            {
                Rows.Add(
                    Rows.Count < MostRows
                        ? row
                        : throw new InputException($"{Path} has more than {MostRows:N0} rows. Split it into several files.")
                );
            }
        }
    }

    /// <summary>Most cells repeat the one above, and sharing them halves the memory.</summary>
    private string[] CellsOf(CsvParser parser)
    {
        var cells = parser.Record!;
        for (var column = 0; column < cells.Length; column++)
        {
            var cell = cells[column].Trim();
            cells[column] = Rows is [.., var above] && above[column] == cell ? above[column] : cell;
        }

        return cells;
    }
}
