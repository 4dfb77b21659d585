using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Roostcount.Import.Tables;

/// <summary>Reads a table's numbers with a decimal point or comma. 1,234 could be either, so the other cells decide.</summary>
internal sealed partial class NumberStyle(Table table)
{
    private const int DigitsInGroup = 3;
    private const int LongestPlainNumber = 30;

    private static readonly SearchValues<char> DigitsAndPoint = SearchValues.Create("0123456789.");

    private readonly Dictionary<int, char?> _markOfColumn = [];

    private char? Given => table.Options.Decimal is { } given ? (given == DecimalMark.Comma ? ',' : '.') : null;

    /// <summary>If true, --decimal is used only for numbers that the table itself leaves in doubt. Otherwise it rules them all.</summary>
    public bool PrefersOwnMark { get; set; }

    private bool GivenOverrules => Given is not null && !PrefersOwnMark;

    /// <param name="isSmall">It cannot have thousands.</param>
    public double Parse(Row row, int column, bool isSmall = false)
    {
        // Nearly every cell is plain, and the rules below would take most of an import's reading time.
        if (IsPlain(row[column]) && double.TryParse(row[column], CultureInfo.InvariantCulture, out var plainValue))
        {
            return plainValue;
        }

        var text = Bare(row[column]);
        var mark = text.AsSpan().ContainsAny('.', ',') ? MarkIn(text, row, column, isSmall) : null;
        var plain = mark == ',' ? text.Replace('.', '_').Replace(',', '.') : text.Replace(',', '_');
        return
            (!plain.Contains('_', StringComparison.Ordinal) || Grouped().IsMatch(plain))
            && !text.Contains('_', StringComparison.Ordinal)
            && double.TryParse(
                plain.Replace("_", "", StringComparison.Ordinal),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var value
            )
            && double.IsFinite(value)
            ? value
            : throw row.Fault(
                column,
                mark is not null && GivenOverrules ? "is not a number with the mark that --decimal gives" : "is not a number"
            );
    }

    /// <summary>Digits with at most a minus and one point, which cannot be a mark of thousands.</summary>
    private bool IsPlain(ReadOnlySpan<char> cell)
    {
        var digits = cell.StartsWith('-') ? cell[1..] : cell;
        if (digits.Length > LongestPlainNumber || digits.ContainsAnyExcept(DigitsAndPoint))
        {
            return false;
        }

        var point = digits.IndexOf('.');
        var decimals = digits.Length - point - 1;
        return point < 0 || (decimals != DigitsInGroup && !(GivenOverrules && Given == ','));
    }

    private char? MarkIn(string number, Row row, int column, bool isSmall) =>
        isSmall ? number[number.AsSpan().LastIndexOfAny('.', ',')]
        : GivenOverrules ? Given
        : MarkShownBy(number)
            ?? MarkOf(column)
            ?? Given
            ?? throw row.Fault(
                column,
                $"is ambiguous: it may be {number.Replace(',', '.').TrimEnd('0').TrimEnd('.')} or {string.Concat(number.Where(letter => letter is not ('.' or ',')))}. "
                    + "Say which mark sets off decimals, with --decimal point or --decimal comma"
            );

    /// <summary>A program that writes three decimals writes them on every number, and seldom three zeros.</summary>
    private bool HasDecimalPointsOfAProgram(int column) =>
        table.Header.Delimiter == ','
        && table
            .Rows.Select(row => row[column])
            .Where(cell => cell != "0" && Numeric().IsMatch(cell))
            .All(cell => cell.Contains('.', StringComparison.Ordinal) && !cell.EndsWith(".000", StringComparison.Ordinal));

    private static string Bare(string cell) =>
        SpacedThousands().Replace(Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(Narrow)), "") switch
        {
            // The two ways in which accounts write a negative number.
            ['(', .. var inside, ')'] => "-" + inside,
            [.. var digits, '-'] => "-" + digits,
            var number => number,
        };

    /// <summary>An East Asian keyboard types full-width digits, and a word processor a true minus.</summary>
    private static char Narrow(char letter) =>
        letter switch
        {
            >= '！' and <= '～' => (char)(letter - '！' + '!'),
            '−' => '-',
            _ => letter,
        };

    /// <summary>The decimal mark, if this number alone settles it.</summary>
    private static char? MarkShownBy(string number)
    {
        var last = number.AsSpan().LastIndexOfAny('.', ',');
        return last < 0 || EitherWay().IsMatch(number) ? null
            : number.IndexOf(number[last], StringComparison.Ordinal) == last ? number[last]
            : number[last] == ',' ? '.'
            : ',';
    }

    private char? MarkOf(int column)
    {
        if (!_markOfColumn.TryGetValue(column, out var mark))
        {
            _markOfColumn[column] = mark = Agreed(table.Rows.Select(row => row[column]))
                ?? Agreed(table.Rows.SelectMany(row => row.Cells))
                ?? (HasDecimalPointsOfAProgram(column) ? '.' : null);
        }

        return mark;

        static char? Agreed(IEnumerable<string> cells) =>
            cells.Select(Bare).Where(cell => Numeric().IsMatch(cell)).Select(MarkShownBy).OfType<char>().Distinct().ToList()
                is [var only]
                ? only
                : null;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherWay();

    [GeneratedRegex(@"^[-+]?[0-9]{1,3}(_[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+]?([0-9]+|[0-9]{1,3}([.,][0-9]{3})+)([.,][0-9]+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpacedThousands();
}
