using System.Xml.Linq;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Timing;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Reports;

/// <summary>The pieces of a report's page. It is built from elements, so users' text stays text.</summary>
internal static class Html
{
    /// <summary>A whole page that needs nothing else.</summary>
    public static string Page(Wording wording, string title, params object?[] sections)
    {
        using var css = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        var head = Tag(
            "head",
            Tag("meta", new XAttribute("charset", "utf-8")),
            Tag("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width, initial-scale=1")),
            Tag("title", title),
            Tag("style", css.ReadToEnd())
        );
        var page = Tag("html", new XAttribute("lang", "en"), head, Tag("body", Tag("main", Tag("h1", Verbatim(title)), sections)));
        foreach (var text in page.Element("body")!.DescendantNodes().OfType<XText>().Where(text => text.Parent!.Attribute("translate") is null))
        {
            text.Value = wording.Say(text.Value);
        }

        return $"<!doctype html>\n{page.ToString(SaveOptions.DisableFormatting)}\n";
    }

    public static XElement?[] Origin(DateTime madeAt, List<SurveyTotal> totals) =>
        [
            Tag("p", new XAttribute("class", "notes"), $"Made by roostcount {Methods.Version} on {madeAt:yyyy-MM-dd}."),
            totals.Exists(total => total.TrueBirds is not null) ? Warning("This is simulated data. None of these birds is real.") : null,
        ];

    public static XElement Numbered(Figure figure, int number) =>
        Tag("figure", Sideways(FigureSvg.Of(figure)), Tag("figcaption", Tag("b", $"Figure {number}. {figure.Title}. "), figure.Caption));

    public static XElement MethodsSection(Methods methods) =>
        Tag(
            "section",
            Tag("h2", "Methods"),
            methods.Paragraphs.Select(text => Tag("p", text)),
            Tag("h3", "References"),
            Tag("ul", new XAttribute("class", "notes"), methods.References.Select(text => Tag("li", Verbatim(text))))
        );

    // The empty text keeps an element from closing itself, which HTML would read as leaving it open.
    public static XElement Tag(string name, params object?[] content) =>
        new(name, name is "meta" or "img" ? null : "", content.Select(part => part is string text ? FigureSvg.Printable(text) : part));

    /// <summary>Text that is not ours, and so keeps its words whatever the species.</summary>
    public static XElement Verbatim(string text) => Tag("span", new XAttribute("translate", "no"), text);

    public static XElement Warning(string text) => Tag("p", new XAttribute("class", "warning"), text);

    public static XElement Table<T>(IEnumerable<T> rows, params (string Head, Func<T, object?> Cell)[] columns) =>
        Sideways(
            Tag(
                "table",
                Tag("thead", Tag("tr", columns.Select(column => Tag("th", new XAttribute("scope", "col"), column.Head)))),
                Tag("tbody", rows.Select(row => Tag("tr", columns.Select(column => Tag("td", column.Cell(row) ?? "–")))))
            )
        );

    /// <summary>Each note once, after the names of those that it concerns.</summary>
    public static XElement? Remarks(IEnumerable<(string Whose, string? Note)> notes) =>
        notes.Where(one => one.Note is not null).Distinct().GroupBy(one => one.Note, one => one.Whose).ToList() is [_, ..] groups
            ? Tag(
                "ul",
                new XAttribute("class", "notes"),
                groups.Select(note =>
                    Tag("li", Tag("b", $"{(note.Count() > 1 ? "Each of " : "")}{string.Join(", ", note)}: "), note.Key)
                )
            )
            : null;

    public static string Marked(string name, bool isProvisional) => isProvisional ? $"{name}*" : name;

    public static string? Birds(double? birds) => birds?.ToString("N0", null);

    public static string? Between(double? lower, double? upper) => lower is null ? null : $"{lower:N0}–{upper:N0}";

    public static string? Dated(PassageDate date) =>
        date.Estimate is null
            ? null
            : $"{date.Estimate:MMM d}{(date.Lower != date.Upper ? $" ({date.Lower:MMM d}–{date.Upper:MMM d})" : "")}";

    public static string? Dated(PeakWeek? peak) =>
        peak is null ? null
        : (peak.EarliestDate, peak.LatestDate) == (peak.FirstDate, peak.LastDate) ? $"{peak.FirstDate:MMM d}"
        : $"{peak.FirstDate:MMM d} ({peak.EarliestDate:MMM d}–{peak.LatestDate:MMM d})";

    /// <summary>On a phone it keeps its size and scrolls by itself, by finger or by key.</summary>
    private static XElement Sideways(XElement wide) => Tag("div", new XAttribute("class", "sideways"), new XAttribute("tabindex", 0), wide);
}
