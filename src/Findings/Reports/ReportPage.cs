using System.Xml.Linq;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Seasons;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using static Roostcount.Findings.Reports.Html;

namespace Roostcount.Findings.Reports;

/// <summary>A report as one HTML page that needs nothing else.</summary>
internal sealed class ReportPage(ReportContent report)
{
    private const int MostSitesListed = 15;

    private int _figures;

    private List<SurveyTotal> Totals { get; } = report.Seasons.ConvertAll(season => season.Total);

    private string Level => $"{Totals[0].Confidence * 100:0.#}% interval";

    public string ToHtml() =>
        Page(
            report.Wording,
            report.Title,
            Opening(),
            TotalsSection(),
            SitesSection(),
            TimingSection(),
            TrendSection(),
            EffortSection(),
            CheckSections.Of(report.Checks, Show(report.Sensitivity)),
            MethodsSection(report.Methods)
        );

    private static string Name(SurveyTotal total) => $"{total.Station} {total.Season}";

    private XElement Show(Figure figure) => Numbered(figure, ++_figures);

    private XElement?[] Opening()
    {
        var provisional = Totals.Count(total => total.Provisional);
        return
        [
            .. Origin(report.MadeAt, Totals),
            provisional > 0
                ? Warning(
                    $"Provisional: {provisional} of {Vocabulary.Count(Totals.Count, "season")}. What rests on them is marked * and may change."
                )
                : null,
        ];
    }

    private XElement TotalsSection()
    {
        List<(string, Func<SurveyTotal, object?>)> columns =
        [
            ("Season", total => Marked(Name(total), total.Provisional)),
            ("Bird-days", total => Birds(total.Estimate)),
            (Level, total => Between(total.Lower, total.Upper)),
            ("Screened", total => $"{total.DaysScreened} of {total.DaysProcessed}"),
            ("Days lacking", total => $"{total.DaysLacking}"),
        ];
        if (Totals.Exists(total => total.Wider?.Lower is not null))
        {
            columns.Insert(3, ("With screeners", total => Between(total.Wider?.Lower, total.Wider?.Upper)));
        }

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
        var largest = RankedSite.Among(report.Sites).FindAll(site => site.Birds > 0);
        var isOneSeason = Totals.Count == Totals.DistinctBy(total => total.Station).Count();
        (string, Func<RankedSite, object?>)[] overYears =
        [
            ("Bird-days a season", site => Birds(site.Birds)),
            ("Seasons used", site => $"{site.Best.SeasonsUsed} of {site.Best.SeasonsKnown}"),
        ];
        return Tag(
            "section",
            Tag("h2", "Sites"),
            Show(report.Map),
            largest.Count == 0
                ? null
                : Tag("p", $"The largest of {Vocabulary.Count(largest.Count, "site")}, ranked as on the map. One without a name goes by its latitude and longitude."),
            largest.Count == 0
                ? null
                : Table(
                    largest.Take(MostSitesListed),
                    [
                        ("Site", site => Verbatim(site.Best.Name ?? site.Best.Site!)),
                        .. isOneSeason ? [] : overYears,
                        (isOneSeason ? "Season" : "Best season", site => Marked(site.Best.Season, site.Best.Provisional)),
                        ("Bird-days", site => Birds(site.Best.Estimate)),
                        (Level, site => Between(site.Best.Lower, site.Best.Upper)),
                        ("Days seen", site => $"{site.Best.DaysSeen}"),
                        ("Confirmed", site => site.IsConfirmed ? "yes" : "no"),
                    ]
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
                "The dates by which a tenth, half and nine tenths of the bird-days had passed, and the birds per morning in the highest week. That is the nearest thing here to a population. After its first day stand the dates within which the highest week may really lie."
            ),
            Table(
                report.Seasons,
                ("Season", season => Marked(Name(season.Total), season.Total.Provisional)),
                ("10%", season => season.Dates[0].Estimate?.ToString("MMM d", null)),
                ("50%, with its interval", season => Dated(season.Dates[1])),
                ("90%", season => season.Dates[2].Estimate?.ToString("MMM d", null)),
                ("Peak week from", season => Dated(season.Peak)),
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
            Remarks(report.Trends.Select(trend => (TrendFigure.NameOf(trend), InWords(trend)))),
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

    private static string? InWords(Trend trend) =>
        Notes.Join(trend.BirdsInWords is { } birds ? $"Bird-days: {birds}." : null, CheckSections.WithScreeners(trend), trend.TimingInWords is { } date ? $"Middle date: {date}." : null);

    private static string Accepted(AcceptanceView one) =>
        $"{one.By} accepted {Vocabulary.Count(one.Days, "unknown or stale day")}: “{one.Reason}”";

    private static IEnumerable<string> Partial(SurveyTotal total) =>
        total.DaysPartial > 0
            ?
            [
                $"{Vocabulary.Count(total.DaysPartial, "day")} had no scan for half an hour or more while roosts leave, and may be low.",
            ]
            : [];
}
