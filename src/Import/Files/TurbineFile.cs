using Roostcount.Import.Tables;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Import.Files;

/// <summary>Reads a table of turbines: latitude, longitude and perhaps a year. The U.S. Wind Turbine Database's file will do as it is.</summary>
internal static class TurbineFile
{
    private static readonly string[] Latitude = ["latitude", "lat", "ylat"],
        Longitude = ["longitude", "lon", "long", "lng", "xlong"],
        Year = ["year", "p_year"];

    public static Turbines Read(string? path)
    {
        if (path is null)
        {
            return new([]);
        }

        var table = Table.Read(
            path,
            name => Latitude.Contains(name) || Longitude.Contains(name),
            "the columns latitude and longitude (setting tracking.turbines)"
        );
        var latitude = table.Require(Latitude);
        var longitude = table.Require(Longitude);
        var year = table.Find(Year);
        return new(
            table.Rows.ConvertAll(row => new Turbine(
                Degrees(row, latitude, 90),
                Degrees(row, longitude, 180),
                year is { } column ? YearIn(row, column) : null
            ))
        );
    }

    /// <summary>The database gives an unknown year as empty, or as −9999.</summary>
    private static int? YearIn(Row row, int column) =>
        row.Lacks(column) || row[column] == "-9999" ? null
        : Whole(row, column) is >= 1900 and < 2200 and var year && double.IsInteger(year) ? (int)year
        : throw row.Fault(column, "is not a year");

    // A spreadsheet may write it as 2,018, and then the mark can only set off thousands.
    private static double Whole(Row row, int column) =>
        row[column] is ['1' or '2', '.' or ',', _, _, _] ? Math.Round(1000 * row.SmallNumber(column)) : row.Number(column);

    private static double Degrees(Row row, int column, int most) =>
        row.SmallNumber(column) is var degrees && Math.Abs(degrees) <= most
            ? degrees
            : throw row.Fault(column, $"is not from -{most} to {most} degrees");
}
