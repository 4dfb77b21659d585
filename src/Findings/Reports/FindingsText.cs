using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Reports;

/// <summary>The paragraph of the methods on sites, dates and trends. It speaks only of those that the report has.</summary>
internal static class FindingsText
{
    public static string Paragraph(List<SeasonTiming> seasons, List<SiteTotal> sites, List<Trend> trends) =>
        Prose.Paragraph(
            sites.Exists(site => site.Site is not null) ? Sites() : null,
            Dates(seasons.FindAll(season => season.Middle.Estimate is not null)),
            Trends(trends.FindAll(trend => trend.PercentPerYear is not null || trend.DaysPerDecade is not null))
        );

    private static string Sites() =>
        $"A roost belongs to a site if its track starts within {SiteMap.NearestMetres / 1000} to {SiteMap.FarthestMetres / 1000} km "
        + "of it, by the size of its first ring. A site's bird-days are its screened birds, plus a share of the unscreened "
        + "remainder of the total, in proportion to what the detector and the screened days led one to expect there.";

    private static string? Dates(List<SeasonTiming> dated)
    {
        if (dated.Count == 0)
        {
            return null;
        }

        return dated.TrueForAll(season => season.Total.Parts.IsExact)
            ? "Dates are quantiles of the screened bird-days."
            : "Dates are quantiles of the estimated bird-days, with intervals after Woodruff (1952), and are only nearly unbiased. "
                + "For the curve and its peak week, the unscreened remainder was shared among the unscreened days by their predictions.";
    }

    private static string? Trends(List<Trend> fitted)
    {
        if (fitted.Count == 0)
        {
            return null;
        }

        var isFilled = fitted.Exists(trend => trend.Seasons.Any(season => season.DaysFilled > 0));
        return $"Trends are least-squares slopes over the years, of the logarithm of the {(isFilled ? "filled " : "")}totals and of "
            + "the middle dates. Their intervals are t intervals that take years as independent, and are at least as wide as "
            + "screening alone would make them (Zou and Donner 2008).";
    }
}
