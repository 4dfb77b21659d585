using System.Text.RegularExpressions;

namespace Roostcount.Import.Tables;

/// <param name="Line">Its row number as an editor shows it.</param>
internal sealed partial record Row(Table Table, int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>A formula that was filled down past the data leaves rows of nothing but errors.</summary>
    public bool IsBlankOrComment =>
        Array.TrueForAll(Cells, cell => cell.Length == 0 || IsError(cell))
        || Cells is ["```"]
        || (Cells[0].StartsWith('#') && !IsError(Cells[0]));

    /// <summary>It begins with #, but has numbers in its other cells, as a row of data has.</summary>
    public bool IsCommentLikeData => IsBlankOrComment && Cells.Skip(1).Count(cell => cell.Any(char.IsAsciiDigit)) > 1;

    public InputException Fault(string cause) => new($"{Table.Path}, row {Line}: {cause}");

    public InputException Fault(int column, string cause) =>
        Fault(
            $"{Table.Header.Names[column]} {(this[column].Length == 0 ? "is empty" : $"'{this[column][..Math.Min(this[column].Length, 60)]}' {cause}")}.{(this[column].Length == 0 ? " Fill it in, or remove the row." : "")}"
        );

    public string Text(int column) => this[column].Length > 0 ? this[column] : throw Fault(column, "");

    public double Number(int column) => Table.Numbers.Parse(this, column);

    /// <summary>Empty, one of the usual words for a value that is not known, or a spreadsheet's error value.</summary>
    public bool Lacks(int column) =>
        IsError(this[column])
        || (
            this[column] is { Length: <= 4 } cell
            && cell.ToUpperInvariant() is "" or "NA" or "<NA>" or "N/A" or "NAN" or "NULL" or "NONE"
        );

    /// <summary>For a value that is always under a thousand, so that its mark can only set off decimals.</summary>
    public double SmallNumber(int column) => Table.Numbers.Parse(this, column, isSmall: true);

    /// <summary>A number of animals. The upper bound keeps sums of squares finite.</summary>
    public double Count(int column) =>
        Number(column) switch
        {
            < 0 => throw Fault(column, "is negative, but a count is at least 0"),
            > 1e15 => throw Fault(column, "is too large to be a count"),
            var count => count + 0,
        };

    private static bool IsError(string cell) => cell is ['#' or 'E', ..] && ErrorValue().IsMatch(cell);

    // Excel translates its errors, but nearly all keep a shape, as in #WERT!, #¿NOMBRE? and #N/D. Err:502 is LibreOffice's.
    [GeneratedRegex(@"^(#[¡¿]?\p{Lu}[\p{Lu}/_.0]*[!?]|#\p{Lu}/\p{Lu}|#NV|#GETTING_DATA|Err:[0-9]{3})$")]
    private static partial Regex ErrorValue();
}
