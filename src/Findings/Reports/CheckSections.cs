using System.Xml.Linq;
using Roostcount.Findings.Detector;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Screeners;
using Roostcount.Findings.Sensitivity;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;
using static Roostcount.Findings.Reports.Html;

namespace Roostcount.Findings.Reports;

/// <summary>The report's answers to a reviewer's three questions.</summary>
internal static class CheckSections
{
    // With more records than this, only those of all the stations together are listed.
    private const int MostRecordsListed = 15;
    private const double Rounding = 1e-6;

    /// <param name="figure">That of the sensitivity analysis.</param>
    public static XElement[] Of(Checks checks, XElement figure) => [Screeners(checks.Agreement), Detector(checks.Detector), Sensitivity(checks.Sensitivity.Overall, figure)];

    /// <summary>For the methods. It speaks only of the checks that have figures.</summary>
    public static string Paragraph(Checks checks) =>
        Prose.Paragraph(
            checks.Agreement.Rows.Any(row => row.Estimate is not null)
                ? $"{checks.Agreement.Summary[0]} Agreement was measured on tracks, also as Cohen's κ, and on birds, with intervals that take days as clusters (Korn and Graubard 1998). "
                    + "A second interval of each total and trend adds the scatter between reviews, the screeners' leans, the pull of the guesses and the disputed labels."
                : null,
            checks.Detector.Exists(record => record.Figures.Any(figure => figure.Figure is not null))
                ? "The detector was judged on the screened days, each weighted by its chance of being drawn."
                : null,
            checks.Sensitivity.Overall.Exists(row => row.Variant != Variant.AsCounted && row.Estimate is not null)
                ? "For the sensitivity analysis, the same draws and labels were counted again under other rules."
                : null,
            checks.Sensitivity.Overall.Exists(row => row.StepPercent is not null) ? "Changes of the radars were fitted as steps in the log-linear trend." : null
        );

    /// <summary>Null while it has no such interval.</summary>
    public static string? WithScreeners(Trend trend) =>
        trend.Wider is { Lower: { } lower, Upper: { } upper } ? $"With screeners, the interval is {TrendFigure.Signed(lower)} to {TrendFigure.Signed(upper)}% a year." : null;

    private static XElement Screeners(ScreenerAgreement agreement)
    {
        var rows = agreement.Rows.Where(row => row.Estimate is not null).ToList();
        return Tag(
            "section",
            Tag("h2", "How far do the screeners agree?"),
            Tag("p", rows.Count == 0 ? "That is not known, so every interval here takes the screener as right. " : null, string.Join(" ", agreement.Summary)),
            rows.Count == 0 ? null : Table(rows, ("Measure", NameOf), ("Percent, with its interval", row => Percent(new Figured(row.Estimate!.Value, new(row.Lower!.Value, row.Upper!.Value))))),
            rows.Count == 0 ? null : Remarks(agreement.Rows.Select(row => (row.Measure, row.Note))),
            rows.Count == 0 ? null : Tag("p", "These figures are of all the lab's screening. The intervals marked “with screeners” allow for them. No review can show an error that every screener shares.")
        );

        static object NameOf(AgreementRow row) => row.Reviewer is null ? row.Meaning : Tag("span", Verbatim(row.Reviewer), $": {row.Meaning.ToLowerInvariant()}");
    }

    private static XElement Detector(List<DetectorRecord> records)
    {
        var judged = records.FindAll(record => record.Figures.Any(figure => figure.Figure is not null));
        var listed = judged.Count > MostRecordsListed && judged.Exists(record => record.Stations.Count > 1) ? judged.FindAll(record => record.Stations.Count > 1) : judged;
        return Tag(
            "section",
            Tag("h2", "How good is the detector here?"),
            Tag(
                "p",
                judged.Count == 0
                    ? "That is not known yet."
                    : "These percentages come from the days that were screened here, each weighted by its chance of being drawn. They describe these seasons alone, so their intervals vanish once every day is screened. "
                        + "A poor detector makes the totals less "
                        + "precise, but does not bias them as long as screeners add the roosts that it misses. If roosts lay evenly and none was missed, 56% would lie beyond 100 km."
            ),
            judged.Count == 0
                ? null
                : Table(
                    listed,
                    ("Station and era", record => record.Name),
                    ("Days", record => $"{record.Figures.Max(figure => figure.Days):N0}"),
                    ("Birds with a track", record => Percent(record[DetectorFigure.BirdsWithTrack])),
                    ("Guessed roosts that were real", record => Percent(record[DetectorFigure.Precision])),
                    ("Real tracks that were guessed", record => Percent(record[DetectorFigure.Recall])),
                    ("Roosts beyond 100 km", record => Percent(record.Figures[^1].Figure))
                ),
            Remarks((judged.Count == 0 ? records : listed).SelectMany(record => new[] { (record.Name, record.NoteOn(record.Figures[0])), (record.Name, record.Advice) }))
        );
    }

    private static XElement Sensitivity(List<SensitivityRow> rows, XElement figure) =>
        Tag(
            "section",
            Tag("h2", "Could the rules or the radars have made the result?"),
            Tag("p", string.Join(" ", Sentences(rows))),
            figure,
            Remarks(rows.Where(row => row.Estimate is null && row.StepPercent is null).Select(row => (row.Step?.Word ?? row.Variant.Word, row.Note)))
        );

    private static IEnumerable<string> Sentences(List<SensitivityRow> rows)
    {
        var others = rows.FindAll(row => row.Variant != Variant.AsCounted && row.Variant != Variant.StepsAllowed);
        var changes = others.Select(row => row.ChangePercent).OfType<double>().ToList();
        yield return changes.Count == 0
            ? "The screened days lack what it takes to count them in other ways."
            : $"Of {others.Count} other ways to count the same reviews, {changes.Count} could be worked out. They change the bird-days by {Span(changes)}%.";
        if (others.FindAll(row => Math.Abs(row.ChangePercent ?? 1) < Rounding) is [_, ..] idle)
        {
            yield return $"These change no screened day here, and so put nothing to the test: {string.Join("; ", idle.Select(row => row.Variant.Word))}.";
        }

        var trends = others.Select(row => row.PercentPerYear?.Estimate).OfType<double>().ToList();
        if (rows is [{ PercentPerYear: { } usual }, ..] && trends.Count > 0)
        {
            yield return $"The trend, which is {TrendFigure.Signed(usual.Estimate)}% a year as counted, is {Span(trends)}% a year under them.";
        }

        var steps = rows.FindAll(row => row.StepPercent is not null);
        foreach (var row in steps)
        {
            yield return $"With the change to {row.Step!.Title}{(row.StepDate is { } date ? $" by {date:yyyy-MM-dd}" : "")}, the counts stepped by {Signed(row.StepPercent!.Value, "%")}.";
        }

        if (steps is [{ PercentPerYear: { } allowed }, ..])
        {
            yield return $"With that allowed for, the trend is {Signed(allowed, "% a year")}. A real change of the birds at the same time would look alike.";
        }
    }

    private static string Span(List<double> values) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(TrendFigure.Signed).Distinct());

    private static string Signed(Figured figure, string unit) =>
        $"{TrendFigure.Signed(figure.Estimate)}{unit} ({TrendFigure.Signed(figure.Interval.Lower)} to {TrendFigure.Signed(figure.Interval.Upper)})";

    private static string? Percent(Figured? share) =>
        share is var (estimate, (lower, upper)) ? $"{100 * estimate:0;−0;0} ({100 * lower:0;−0;0} to {100 * upper:0;−0;0})" : null;
}
