using System.Globalization;
using CsvHelper;

namespace Roostcount.Tests.Support;

public static class Csv
{
    public static List<Dictionary<string, string>> Parse(string text)
    {
        using var csv = new CsvReader(new StringReader(text), CultureInfo.InvariantCulture);
        return
        [
            .. csv.GetRecords<object>()
                .Cast<IDictionary<string, object>>()
                .Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value)),
        ];
    }

    public static List<Dictionary<string, string>> Shared(string path) => Parse(File.ReadAllText(Needs.Shared(path)));

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
