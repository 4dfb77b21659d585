using System.Xml.Linq;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Exports;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Studies;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Settings;
using static Roostcount.Findings.Reports.Html;

namespace Roostcount.Findings.Reports;

/// <summary>The report of a study. It leads with the answer, and has a row for each year or station, but none for each season.</summary>
/// <param name="trends">Each station's, and last the study's.</param>
internal sealed class StudyReport(StudyAnswer answer, List<StudyRow> years, List<SurveyTotal> parts, List<Trend> trends, List<SiteTotal> sites, Checks checks, Methods methods, DateTime madeAt, Wording wording)
    : IReportContent
{
    private readonly Figure _index = TrendFigure.OfTotals("index", [trends[^1]]);
    private readonly Figure _middleDates = TrendFigure.OfMiddleDates("middle-dates", [trends[^1]]);
    private readonly Figure _grid = StudyGridFigure.Of("stations", answer);
    private readonly Figure _map = MapFigure.Of("map", sites);
    private readonly Figure _sensitivity = SensitivityFigure.Of("sensitivity", checks.Sensitivity.Overall);
    private readonly List<Figure> _curves =
    [
        .. ReportContent.Paged("curves", answer.Timing.FindAll(year => year.Curve.Count > 0), Panel.MostInFigure, (name, some) => CurveFigure.Of(name, some)),
    ];

    public IEnumerable<Figure> Figures => new[] { _index, _middleDates }.Concat([.. _curves, _grid, _map, _sensitivity]).Select(figure => figure.In(wording));

    public IEnumerable<(string Name, Action<TextWriter> Write)> Tables =>
        [
            ("study.csv", output => StudyRow.Table.In(wording).Write(output, years)),
            ("trends.csv", output => FindingTables.Trends.In(wording).Write(output, trends)),
            ("timing.csv", output => FindingTables.Timing.In(wording).Write(output, answer.Timing.Dates(answer.Passages))),
            ("curve.csv", output => FindingTables.Curve.In(wording).Write(output, answer.Timing.Points())),
            ("totals.csv", output => TotalTables.Totals.In(wording).Write(output, parts)),
            ("sites.csv", output => FindingTables.Sites.In(wording).Write(output, sites)),
            ("sites.geojson", output => FindingTables.WriteGeoJson(output, sites, wording)),
            .. CheckTables.Of(checks, wording),
        ];

    public string? WhatIsProvisional => answer.Status.Provisional ? $"the study {answer.Status.Name}" : null;

    public string Title =>
        $"{answer.Status.Name}: roosts at {Vocabulary.Count(answer.Status.Stations.Count, "station")}, "
        + string.Join(" to ", new[] { answer.Status.Years[0], answer.Status.Years[^1] }.Distinct());

    public Methods Methods => methods;

    private string Level => $"{answer.Confidence * 100:0.#}% interval";

    private (string, Func<StudyRow, object?>)[] WiderColumn =>
        years.Exists(row => row.Year.Wider?.Lower is not null) ? [("With screeners", row => Between(row.Year.Wider?.Lower, row.Year.Wider?.Upper))] : [];

    public string ToHtml() =>
        Page(
            wording,
            Title,
            Origin(madeAt, answer.Parts),
            AnswerSection(),
            YearsSection(),
            TimingSection(),
            StationsSection(),
            CheckSections.Of(checks, Show(_sensitivity)),
            MethodsSection(methods)
        );

    private static string? Percent(double? share) => share is null ? null : $"{share * 100:0}%";

    private XElement Show(Figure figure) => Numbered(figure, Figures.TakeWhile(other => other.Name != figure.Name).Count() + 1);

    private XElement AnswerSection() =>
        Tag(
            "section",
            Tag("h2", "The answer"),
            StudyText.Answer(answer).Select(sentence => Tag("p", new XAttribute("class", "answer"), sentence)),
            CheckSections.WithScreeners(trends[^1]) is { } wider ? Tag("p", wider) : null,
            answer.Status.Provisional ? Warning($"Provisional. What is marked * may change. {string.Join(" ", answer.Status.Reasons)}") : null,
            trends[^1].Warnings.Count > 0 ? Warning(string.Join(" ", trends[^1].Warnings)) : null,
            Show(_index),
            Remarks(answer.Status.Remarks.Select(remark => (answer.Status.Name, (string?)remark)))
        );

    private XElement YearsSection() =>
        Tag(
            "section",
            Tag("h2", "Years"),
            Tag(
                "p",
                "Bird-days are each morning's birds, added over the season and over the stations that have that year. The index also fills in the "
                    + "station-years and days that are missing, so that years compare. Where two radars see one roost, both count it, but for the last column."
            ),
            Table(
                years,
                [
                    ("Season", row => Marked(row.Year.Season, row.Year.Provisional)),
                    ("Stations", row => $"{row.Year.Stations}"),
                    ("Screened", row => $"{row.Year.DaysScreened:N0}"),
                    ("Bird-days", row => Birds(row.Year.Estimate)),
                    (Level, row => Between(row.Year.Lower, row.Year.Upper)),
                    .. WiderColumn,
                    ("Index", row => Birds(row.Year.Index)),
                    ("Its interval", row => Between(row.Year.IndexLower, row.Year.IndexUpper)),
                    ("Each roost once", row => Birds(row.Once?.Index)),
                ]
            ),
            Remarks(years.Select(row => (row.Year.Season, row.Note)))
        );

    private XElement TimingSection() =>
        Tag(
            "section",
            Tag("h2", "Timing"),
            Tag("p", "The dates by which a share of each year's bird-days had passed, over all the stations, and how they have moved."),
            Table(
                answer.Passages.Index(),
                ("Share passed", one => Percent(one.Item.Share)),
                ("Usual date", one => UsualDate(one.Index)),
                ("Trend", one => one.Item.InWords)
            ),
            Show(_middleDates),
            _curves.ConvertAll(Show)
        );

    private XElement StationsSection()
    {
        var stations = answer.Parts.GroupBy(part => part.Station).ToList();
        var all = answer.Parts.Sum(part => part.Estimate);
        return Tag(
            "section",
            Tag("h2", "Stations"),
            Table(
                stations,
                ("Station", station => Marked(station.Key, station.Any(part => part.Provisional))),
                ("Years", station => $"{station.Count(part => part.Estimate is not null)}"),
                ("Screened", station => $"{station.Sum(part => part.DaysScreened):N0}"),
                ("Days lacking", station => $"{station.Sum(part => part.DaysLacking):N0}"),
                ("Mean bird-days", station => Birds(station.Average(part => part.Estimate))),
                ("Share", station => all > 0 ? Percent(station.Sum(part => part.Estimate) / all) : null),
                ("Trend, % a year", station =>
                    trends.Find(trend => trend.Study is null && trend.Stations[0] == station.Key)?.PercentPerYear is { } rate ? TrendFigure.Describe(rate, "") : null
                )
            ),
            Tag("p", new XAttribute("class", "notes"), "A station has no trend of its own unless screening found birds in each of its years."),
            Show(_grid),
            Show(_map),
            Remarks(answer.Status.Changes.Select(change => ($"{change.At:yyyy-MM-dd}", (string?)change.WithReason())))
        );
    }

    /// <summary>The mean over the years of one of the dates of passage.</summary>
    private string? UsualDate(int passage) =>
        answer.Timing.Where(year => year.ForTrend.Count > 0).Average(year => (double?)year.ForTrend[passage].Value) is { } day
            ? $"{DateOnly.FromDayNumber(TrendFigure.NewYear + (int)Math.Round(day)):MMM d}"
            : null;
}
