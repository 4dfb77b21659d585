using System.Globalization;
using Roostcount.Import.Tables;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Tracking;

namespace Roostcount.Bench;

/// <summary>A circle from a table of labels, of rings or of tracks.</summary>
internal sealed record TableCircle(Row Row, string Scan, Circle Circle)
{
    public const double SameRingOverlap = 0.3;

    private const string RescaledRadius = "rescaled_radius_m";

    public string Station => Scan[..4];

    public string Morning => Scan[..12];

    public bool HasRescaled => Cell(RescaledRadius) != "";

    public static List<TableCircle> Read(string path, string scanColumn) =>
        Table.Read(path, name => name == scanColumn || name is "x" or "x_m", scanColumn).Rows.ConvertAll(row => Of(row, scanColumn));

    /// <summary>With its rescaled radius, if it has one.</summary>
    public TableCircle Rescaled() => HasRescaled ? this with { Circle = Circle with { RadiusMetres = Number(RescaledRadius) } } : this;

    public bool Matches(TableCircle other) => Scan == other.Scan && Circle.Overlap(other.Circle) >= SameRingOverlap;

    public string Cell(string column) => Row[Row.Table.Require(column)];

    public double Number(string column) => double.Parse(Cell(column), CultureInfo.InvariantCulture);

    private static TableCircle Of(Row row, string scanColumn)
    {
        var read = new TableCircle(row, $"{ScanName.Parse(row[row.Table.Require(scanColumn)])}", default);
        return read with
        {
            Circle = row.Table.Find("x_m") is null
                ? new(Frame.XMetres(read.Number("x")), Frame.YMetres(read.Number("y")), read.Number("radius"))
                : new(read.Number("x_m"), read.Number("y_m"), read.Number("radius_m")),
        };
    }
}
