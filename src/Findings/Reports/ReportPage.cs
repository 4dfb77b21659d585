using System.Xml;
using System.Xml.Linq;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Review;
using Roostcount.Review.Surveys;

namespace Roostcount.Findings.Reports;

/// <summary>A report as one HTML page that needs nothing else. It is built from elements, so users' text stays text.</summary>
internal sealed class ReportPage(ReportContent report)
{
    private const int MostSitesListed = 15;

    private int _figures;

    private List<SurveyTotal> Totals { get; } = report.Seasons.ConvertAll(season => season.Total);

    private string Level => $"{Totals[0].Confidence * 100:0.#}% interval";

    public string ToHtml()
    {
        var stations = Totals.Select(total => total.Station).Distinct().ToList();
        var years = Totals.Select(total => total.FirstDate.Year).Order().Distinct().ToList();
        var title =
            $"Roosts at {(stations.Count > 7 ? $"{stations.Count} stations" : string.Join(", ", stations))}, {years[0]}{(years.Count > 1 ? $" to {years[^1]}" : "")}";
        using var css = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        var head = Tag(
            "head",
            Tag("meta", new XAttribute("charset", "utf-8")),
            Tag("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width, initial-scale=1")),
            Tag("title", title),
            Tag("style", css.ReadToEnd())
        );
        var main = Tag(
            "main",
            Tag("h1", title),
            Opening(),
            TotalsSection(),
            SitesSection(),
            TimingSection(),
            TrendSection(),
            EffortSection(),
            MethodsSection()
        );
        return $"<!doctype html>\n{Tag("html", new XAttribute("lang", "en"), head, Tag("body", main)).ToString(SaveOptions.DisableFormatting)}\n";
    }

    // The empty text keeps an element from closing itself, which HTML would read as leaving it open.
    private static XElement Tag(string name, params object?[] content) =>
        new(name, name == "meta" ? null : "", content.Select(part => part is string text ? Printable(text) : part));

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : ' '));

    private static XElement Warning(string text) => Tag("p", new XAttribute("class", "warning"), text);

    private static XElement Table<T>(IEnumerable<T> rows, params (string Head, Func<T, string?> Cell)[] columns) =>
        Tag(
            "table",
            Tag("thead", Tag("tr", columns.Select(column => Tag("th", new XAttribute("scope", "col"), column.Head)))),
            Tag("tbody", rows.Select(row => Tag("tr", columns.Select(column => Tag("td", column.Cell(row) ?? "–")))))
        );

    /// <summary>Each note once, after the names of those that it concerns.</summary>
    private static XElement? Remarks(IEnumerable<(string Whose, string? Note)> notes) =>
        notes.Where(one => one.Note is not null).Distinct().GroupBy(one => one.Note, one => one.Whose).ToList() is [_, ..] groups
            ? Tag(
                "ul",
                new XAttribute("class", "notes"),
                groups.Select(note =>
                    Tag("li", Tag("b", $"{(note.Count() > 1 ? "Each of " : "")}{string.Join(", ", note)}: "), note.Key)
                )
            )
            : null;

    private static string Name(SurveyTotal total) => $"{total.Station} {total.Season}";

    private static string Marked(string name, bool isProvisional) => isProvisional ? $"{name}*" : name;

    private static string? Birds(double? birds) => birds?.ToString("N0", null);

    private static string? Between(double? lower, double? upper) => lower is null ? null : $"{lower:N0}–{upper:N0}";

    private static string? Dated(PassageDate date) =>
        date.Estimate is null
            ? null
            : $"{date.Estimate:MMM d}{(date.Lower != date.Upper ? $" ({date.Lower:MMM d}–{date.Upper:MMM d})" : "")}";

    private XElement Show(Figure figure) =>
        Tag("figure", FigureSvg.Of(figure), Tag("figcaption", Tag("b", $"Figure {++_figures}. {figure.Title}. "), figure.Caption));

    private XElement?[] Opening()
    {
        var provisional = Totals.Count(total => total.Provisional);
        return
        [
            Tag("p", new XAttribute("class", "notes"), $"Made by roostcount {Methods.Version} on {report.MadeAt:yyyy-MM-dd}."),
            Totals.Exists(total => total.TrueBirds is not null)
                ? Warning("This is simulated data. None of these birds is real.")
                : null,
            provisional > 0
                ? Warning(
                    $"Provisional: {provisional} of {Vocabulary.Count(Totals.Count, "season")}. What rests on them is marked * and may change."
                )
                : null,
        ];
    }

    private XElement TotalsSection()
    {
        List<(string, Func<SurveyTotal, string?>)> columns =
        [
            ("Season", total => Marked(Name(total), total.Provisional)),
            ("Bird-days", total => Birds(total.Estimate)),
            (Level, total => Between(total.Lower, total.Upper)),
            ("Screened", total => $"{total.DaysScreened} of {total.DaysProcessed}"),
            ("Days lacking", total => $"{total.DaysLacking}"),
        ];
        if (Totals.Exists(total => total.DaysLacking > 0))
        {
            columns.AddRange(
                ("With those filled in", total => Birds(total.Filled?.Estimate)),
                ("Its interval", total => Between(total.Filled?.Lower, total.Filled?.Upper))
            );
        }

        return Tag(
            "section",
            Tag("h2", "Totals"),
            Tag(
                "p",
                "Bird-days are each morning's birds, added over the season. A total holds no birds of the days that it lacks."
            ),
            Table(Totals, [.. columns]),
            Remarks(
                Totals
                    .Where(total => total is { Estimate: not null, Filled: null })
                    .Select(total =>
                        (Name(total), (string?)"Too many days are unknown, late or still to come for a filled total.")
                    )
            )
        );
    }

    private XElement SitesSection()
    {
        var largest = report
            .Sites.Where(site => site is { Site: not null, Estimate: > 0 })
            .GroupBy(site => site.Site!)
            .OrderByDescending(site => site.Sum(row => row.Estimate))
            .ToList();
        var isOneSeason = Totals.Count == Totals.DistinctBy(total => total.Station).Count();
        return Tag(
            "section",
            Tag("h2", "Sites"),
            Show(report.Map),
            largest.Count == 0
                ? null
                : Tag(
                    "p",
                    $"The largest of {Vocabulary.Count(largest.Count, "site")}{(isOneSeason ? "" : ", each in its best season")}. A site is named for its latitude and longitude."
                ),
            largest.Count == 0
                ? null
                : Table(
                    largest
                        .Take(MostSitesListed)
                        .Select(site => site.MaxBy(row => row.Estimate)!)
                        .OrderByDescending(site => site.Estimate),
                    ("Site", site => site.Site),
                    ("Season", site => Marked(site.Season, site.Provisional)),
                    ("Bird-days", site => Birds(site.Estimate)),
                    (Level, site => Between(site.Lower, site.Upper)),
                    ("Days seen", site => $"{site.DaysSeen}"),
                    ("Seasons used", site => $"{site.SeasonsUsed}"),
                    ("Confirmed", site => site.Confirmed == true ? "yes" : "no")
                ),
            Remarks(report.Sites.Select(site => ($"{site.Station} {site.Season}", site.Note))),
            Totals.DistinctBy(total => total.Station).Count() > 1 ? TwoRadars(report.Overlaps) : null
        );
    }

    private XElement?[] TwoRadars(Overlaps overlaps) =>
        [
            Tag("h3", "Roosts seen by two radars"),
            Tag("p", overlaps.Summary),
            Table(
                overlaps.Sums.Where(sum => sum.Sum.Stations.Count > 1),
                ("Season", sum => Marked(sum.Sum.Seasons is [var only] ? only : "All", sum.Sum.Provisional)),
                ("Sum of stations", sum => Birds(sum.Sum.Estimate)),
                (Level, sum => Between(sum.Sum.Lower, sum.Sum.Upper)),
                ("Counted twice", sum => Birds(sum.RepeatedBirds)),
                ("Each roost once", sum => Birds(sum.EstimateOnce)),
                ("Its interval", sum => Between(sum.LowerOnce, sum.UpperOnce))
            ),
        ];

    private XElement TimingSection() =>
        Tag(
            "section",
            Tag("h2", "Timing"),
            Tag(
                "p",
                "The dates by which a tenth, half and nine tenths of the bird-days had passed, and the birds per morning in the highest week. That is the nearest thing here to a population; from a sample it leans high."
            ),
            Table(
                report.Seasons,
                ("Season", season => Marked(Name(season.Total), season.Total.Provisional)),
                ("10%", season => season.Dates[0].Estimate?.ToString("MMM d", null)),
                ("50%, with its interval", season => Dated(season.Dates[1])),
                ("90%", season => season.Dates[2].Estimate?.ToString("MMM d", null)),
                ("Peak week from", season => season.Peak?.FirstDate.ToString("MMM d", null)),
                ("Birds per morning", season => Birds(season.Peak?.Estimate)),
                ("Its interval", season => Between(season.Peak?.Lower, season.Peak?.Upper))
            ),
            Remarks(report.Seasons.Select(season => (Name(season.Total), season.Note))),
            report.Curves.ConvertAll(Show)
        );

    private XElement TrendSection() =>
        Tag(
            "section",
            Tag("h2", "Trends"),
            report.Trends.TrueForAll(trend => trend.PercentPerYear is null)
                ? null
                : Table(
                    report.Trends,
                    ("Stations", trend => Marked(TrendFigure.NameOf(trend), trend.Provisional)),
                    ("Seasons", trend =>
                        trend.Seasons.Count > 0 ? $"{trend.Seasons[0].Season} to {trend.Seasons[^1].Season}" : null
                    ),
                    ("Bird-days, % a year", trend => trend.PercentPerYear is { } rate ? TrendFigure.Describe(rate, "") : null),
                    ("From screening alone", trend =>
                        trend.PercentPerYear is { } rate
                            ? $"{TrendFigure.Signed(rate.ScreeningLower)} to {TrendFigure.Signed(rate.ScreeningUpper)}"
                            : null
                    ),
                    ("Middle date, days a decade", trend =>
                        trend.DaysPerDecade is { } rate ? TrendFigure.Describe(rate, "") : null
                    )
                ),
            Remarks(
                report.Trends.SelectMany(
                    trend => trend.Warnings.Prepend(trend.Note),
                    (trend, note) => (TrendFigure.NameOf(trend), note)
                )
            ),
            report.TrendFigures.ConvertAll(Show)
        );

    private XElement EffortSection() =>
        Tag(
            "section",
            Tag("h2", "Screening and missing days"),
            report.Effort.ConvertAll(Show),
            Remarks(
                Totals.SelectMany(
                    total => total.Reasons.Concat(total.Acceptances.Select(Accepted)).Concat(Partial(total)),
                    (total, reason) => (Name(total), (string?)reason)
                )
            )
        );

    private static string Accepted(AcceptanceView one) =>
        $"{one.By} accepted {Vocabulary.Count(one.Days, "unknown or stale day")}: “{one.Reason}”";

    private static IEnumerable<string> Partial(SurveyTotal total) =>
        total.DaysPartial > 0
            ?
            [
                $"{Vocabulary.Count(total.DaysPartial, "day")} had no scan for half an hour or more while roosts leave, and may be low.",
            ]
            : [];

    private XElement MethodsSection() =>
        Tag(
            "section",
            Tag("h2", "Methods"),
            report.Methods.Paragraphs.Select(text => Tag("p", text)),
            Tag("h3", "References"),
            Tag("ul", new XAttribute("class", "notes"), report.Methods.References.Select(text => Tag("li", text)))
        );
}
