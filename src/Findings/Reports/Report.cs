using Roostcount.Findings.Drawing;
using Roostcount.Findings.Exports;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Reports;

/// <summary>Gathers what a report says of some surveys.</summary>
internal sealed class Report(Ledger ledger, FindingsDesk findings, ChecksDesk checks, MeasurementSettings settings, TimeProvider clock)
{
    /// <exception cref="ReviewException">There is nothing to report on.</exception>
    public IReportContent On(Selection selection) => selection.Study is null ? OnSeasons(selection) : OnStudy(selection);

    private StudyReport OnStudy(Selection selection)
    {
        var answer = findings.Answer(selection);
        if (answer.Parts.Count == 0)
        {
            throw new ReviewException(Refusal.NotFound, $"The study {answer.Status.Name} has no days to report on. {answer.Status.Reasons[0]}");
        }

        var seasons = findings.Seasons(selection);
        var sites = findings.SitesBySeason(selection);
        var answered = checks.All(selection, answer);
        var methods = Methods.Of(
            CountingOf(answer.Parts, seasons.ConvertAll(season => season.Traits)).Paragraph(),
            StudyText.Sampling(answer),
            StudyText.Findings(answer),
            CheckSections.Paragraph(answered)
        );
        var wider = checks.Wider();
        var rows = StudyRow.Of(answer, findings.CountedOnce(answer, sites), wider);
        var trends = findings.Trends(answer, seasons).ConvertAll(trend => wider.Of(trend, answer.Parts));
        return new(answer, rows, answer.Parts.ConvertAll(wider.Of), trends, [.. sites.Values.SelectMany(season => season.Rows)], answered, methods, clock.UtcNow(), ledger.Wording());
    }

    private ReportContent OnSeasons(Selection selection)
    {
        var seasons = findings.Seasons(selection);
        if (seasons.Count == 0)
        {
            throw new ReviewException(
                Refusal.NotFound,
                "There is no season to report on. Count one with `roostcount run`, or import one."
            );
        }

        var sites = findings.SitesBySeason(selection);
        var wider = checks.Wider();
        var timing = seasons.ConvertAll(season => season.Timing with { Total = wider.Of(season.Timing.Total) });
        var totals = timing.ConvertAll(season => season.Total);
        var siteTotals = sites.Values.SelectMany(season => season.Rows).ToList();
        var trends = Trend.Of(seasons).ConvertAll(trend => wider.Of(trend, totals));
        var answered = checks.All(selection, answer: null);
        var methods = Methods.Of(
            CountingOf(totals, seasons.ConvertAll(season => season.Traits)).Paragraph(),
            new SamplingText(totals, settings).Paragraph(),
            FindingsText.Paragraph(timing, siteTotals, trends),
            CheckSections.Paragraph(answered)
        );
        return new(timing, siteTotals, findings.Overlaps(selection, sites), trends, answered, methods, clock.UtcNow(), ledger.Wording());
    }

    private CountingText CountingOf(List<SurveyTotal> totals, List<SeasonTraits> traits)
    {
        var ids = totals.ConvertAll(total => total.SurveyId);
        return ledger.Read(db => new CountingText(totals, traits, ledger.Rules(db).Today, DaySources.Of(db, ids)));
    }
}

internal sealed record ReportContent(
    List<SeasonTiming> Seasons,
    List<SiteTotal> Sites,
    Overlaps Overlaps,
    List<Trend> Trends,
    Checks Checks,
    Methods Methods,
    DateTime MadeAt,
    Wording Wording
) : IReportContent
{
    private const int MostStationsNamed = 7;

    public string Title
    {
        get
        {
            var stations = Seasons.Select(season => season.Total.Station).Distinct().ToList();
            var years = Seasons.Select(season => season.Total.FirstDate.Year).Order().Distinct().ToList();
            var where = stations.Count > MostStationsNamed ? $"{stations.Count} stations" : string.Join(", ", stations);
            return $"Roosts at {where}, {years[0]}{(years.Count > 1 ? $" to {years[^1]}" : "")}";
        }
    }

    public string? WhatIsProvisional =>
        Seasons.Count(season => season.Total.Provisional) is > 0 and var count ? $"{count} of {Vocabulary.Count(Seasons.Count, "season")}" : null;

    public Figure Map => field ??= MapFigure.Of("map", Sites);

    public List<Figure> Curves =>
        field ??= [
            .. Seasons
                .GroupBy(season => season.Total.Station)
                .SelectMany(station => Paged($"curves-{station.Key}", [.. station], Panel.MostInFigure, (name, some) => CurveFigure.Of(name, some))),
        ];

    public List<Figure> TrendFigures =>
        field ??= [
            .. Paged("trend", OverYears, Panel.MostInFigure, (name, some) => TrendFigure.OfTotals(name, some)),
            .. Paged("middle-dates", OverYears, Panel.MostInFigure, (name, some) => TrendFigure.OfMiddleDates(name, some)),
        ];

    public List<Figure> Effort => field ??= [.. Paged("screening", Seasons, EffortFigure.MostSeasons, EffortFigure.Of)];

    public Figure Sensitivity => field ??= SensitivityFigure.Of("sensitivity", Checks.Sensitivity.Overall);

    public IEnumerable<Figure> Figures => Curves.Prepend(Map).Concat(TrendFigures).Concat(Effort).Append(Sensitivity).Select(figure => figure.In(Wording));

    public IEnumerable<(string Name, Action<TextWriter> Write)> Tables =>
        [
            ("totals.csv", output => TotalTables.Totals.In(Wording).Write(output, Seasons.Select(season => season.Total))),
            ("sums.csv", output => TotalTables.Sums.In(Wording).Write(output, Overlaps.Sums)),
            ("sites.csv", output => FindingTables.Sites.In(Wording).Write(output, Sites)),
            ("sites.geojson", output => FindingTables.WriteGeoJson(output, Sites, Wording)),
            ("overlaps.csv", output => FindingTables.Overlaps.In(Wording).Write(output, Overlaps.Sites)),
            ("timing.csv", output => FindingTables.Timing.In(Wording).Write(output, Seasons.Dates())),
            ("curve.csv", output => FindingTables.Curve.In(Wording).Write(output, Seasons.Points())),
            ("trends.csv", output => FindingTables.Trends.In(Wording).Write(output, Trends)),
            ("trend-seasons.csv", output =>
                FindingTables.TrendSeasons.In(Wording).Write(
                    output,
                    Trends.SelectMany(trend => trend.Seasons, (trend, season) => (trend, season))
                )
            ),
            .. CheckTables.Of(Checks, Wording),
        ];

    private List<Trend> OverYears => Trends.FindAll(trend => trend.Seasons.Count > 1);

    public string ToHtml() => new ReportPage(this).ToHtml();

    /// <summary>As many figures as it takes to show the items, with so many in each.</summary>
    public static IEnumerable<Figure> Paged<T>(
        string name,
        List<T> items,
        int most,
        Func<string, IReadOnlyList<T>, Figure> draw
    ) => items.Chunk(most).Select((page, index) => draw(index == 0 ? name : $"{name}-{index + 1}", page));
}
