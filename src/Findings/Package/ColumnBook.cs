using System.Text.RegularExpressions;

namespace Roostcount.Findings.Package;

/// <param name="Type">A Frictionless type, or else one of the two kinds of text that a deposit hides.</param>
internal sealed record Column(string Name, string Type, string? Unit, string Meaning)
{
    public const string Person = "person";
    public const string Private = "private";

    public bool IsHidden => Type is Person or Private;
}

/// <summary>What each table and column means. It is read from the manual's own page, docs/columns.md, so that the two cannot differ.</summary>
internal static partial class ColumnBook
{
    private const string Shared = "In several tables";

    private static readonly Dictionary<string, (string Meaning, List<Column> Columns)> Sections = Read();

    /// <summary>The columns that each file's own section lists.</summary>
    public static IEnumerable<(string File, List<Column> Columns)> Files => Sections.Where(one => one.Key != Shared).Select(one => (one.Key, one.Value.Columns));

    public static string MeaningOf(string file) => Sections[file].Meaning;

    public static Column Of(string file, string name) =>
        Sections[file].Columns.Concat(Sections[Shared].Columns).FirstOrDefault(column => column.Name == name)
        ?? throw new InvalidOperationException($"docs/columns.md lacks the column {name} of {file}.");

    private static Dictionary<string, (string, List<Column>)> Read()
    {
        using var page = new StreamReader(typeof(ColumnBook).Assembly.GetManifestResourceStream("columns.md")!);
        var sections = page.ReadToEnd().ReplaceLineEndings("\n").Split("\n## ").Skip(1);
        return sections
            .Select(section => section.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(lines => lines[0], lines => (Plain(lines[1]), lines.Where(line => line.StartsWith("| `", StringComparison.Ordinal)).SelectMany(ColumnsOf).ToList()));
    }

    private static IEnumerable<Column> ColumnsOf(string row)
    {
        var cells = row.Trim('|').Split('|', StringSplitOptions.TrimEntries);
        return cells[0].Split(", ").Select(name => new Column(name.Trim('`'), cells[1], cells[2].Length > 0 ? cells[2] : null, Plain(cells[3])));
    }

    private static string Plain(string markdown) => Link().Replace(markdown, "$1");

    [GeneratedRegex(@"\[([^\]]+)\]\([^)]+\)")]
    private static partial Regex Link();
}
