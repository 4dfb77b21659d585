using Roostcount.Findings.Sites;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Counting;

namespace Roostcount.Findings.Reports;

/// <summary>A methods section that is filled in from what was really done, and the works that it cites.</summary>
internal sealed record Methods(IReadOnlyList<string> Paragraphs, IReadOnlyList<string> References)
{
    private static readonly (string Cited, string Reference)[] Works =
    [
        (
            "Belotti et al.",
            "Belotti, M. C. T. D., et al. (2023). Long-term analysis of persistence and size of swallow and martin roosts in the US Great Lakes. Remote Sensing in Ecology and Conservation 9, 469–482."
        ),
        (
            "Deville and Tillé",
            "Deville, J.-C., and Tillé, Y. (1998). Unequal probability sampling without replacement through a splitting method. Biometrika 85, 89–101."
        ),
        (
            "Fay and Feuer",
            "Fay, M. P., and Feuer, E. J. (1997). Confidence intervals for directly standardized rates: a method based on the gamma distribution. Statistics in Medicine 16, 791–801."
        ),
        (
            "Hamilton et al.",
            "Hamilton, M., Lai, J., Zhao, W., Maji, S., and Sheldon, D. (2025). Active measurement: efficient estimation at scale. NeurIPS 2025. arXiv:2507.01372."
        ),
        (
            "Perez et al.",
            "Perez, G., et al. (2024). Using spatiotemporal information in weather radar data to detect and track communal roosts. Remote Sensing in Ecology and Conservation. doi:10.1002/rse2.388."
        ),
        (
            "Woodruff",
            "Woodruff, R. S. (1952). Confidence intervals for medians and other position measures. Journal of the American Statistical Association 47, 635–646."
        ),
        (
            "Zou and Donner",
            "Zou, G. Y., and Donner, A. (2008). Construction of confidence limits about effect measures: a general approach. Statistics in Medicine 27, 1693–1702."
        ),
    ];

    public static string Version => typeof(Methods).Assembly.GetName().Version!.ToString(3);

    public static Methods Of(RoostContext db, RulesInForce rules, MeasurementSettings settings, List<SurveyTotal> totals)
    {
        var ids = totals.ConvertAll(total => total.SurveyId);
        var origins = db
            .Days.Where(day => ids.Contains(day.SurveyId) && !day.IsHidden && day.Status == DayStatus.Done)
            .GroupBy(day => day.Origin == DayOrigin.Radar)
            .Select(origin => new { IsRadar = origin.Key, Days = origin.Count() })
            .ToDictionary(origin => origin.IsRadar, origin => origin.Days);
        var sampled = totals.Where(total => !total.Parts.IsExact).Select(total => total.SurveyId).ToList();
        var designs = db.Draws.Where(draw => sampled.Contains(draw.SurveyId)).Select(draw => draw.Method).Distinct().ToList();
        var ownScales = db.Surveys.Count(survey => ids.Contains(survey.Id) && survey.OwnScale != null);
        string[] paragraphs =
        [
            Counting(totals, rules.Today, origins.GetValueOrDefault(true), origins.GetValueOrDefault(false), ownScales),
            Screening(totals, designs, settings.Confidence),
            Findings(),
        ];
        return new(
            paragraphs,
            [
                .. Works
                    .Where(work => paragraphs.Any(text => text.Contains(work.Cited, StringComparison.Ordinal)))
                    .Select(work => work.Reference),
            ]
        );
    }

    private static string Counting(List<SurveyTotal> totals, CountingRules rules, int ours, int imported, int ownScales)
    {
        var window = rules.Window;
        var counting = rules.Counting;
        var stations = totals.Select(total => total.Station).Distinct().ToList();
        var spans = totals.Select(total => $"{total.FirstDate:d MMMM} to {total.LastDate:d MMMM}").Distinct();
        var models = totals.SelectMany(total => total.Models).Distinct().ToList();
        var animal = counting.CrossSectionCm2 is null ? $", that of a bird of {counting.MassGrams:0.##} g" : "";
        return Sentences(
            totals.Exists(total => total.TrueBirds is not null)
                ? "These birds, and any reviews that came with them, are simulated."
                : null,
            $"We used {Vocabulary.Count(totals.Count, "station-season")} of NEXRAD weather radar ({(stations.Count > 12 ? $"{stations.Count} stations" : string.Join(", ", stations))}), "
                + $"from {string.Join(" or ", spans)}, in {Range(totals.Select(total => total.FirstDate.Year))}.",
            ours == 0
                ? null
                : $"On {Vocabulary.Count(ours, "day")}, roosts were detected and tracked with roostcount {Version} (detector {string.Join(", ", models.DefaultIfEmpty("not recorded"))}) "
                    + $"in Level II scans from {window.MinutesBefore} minutes before {window.Event.Word()} to {window.MinutesAfter} minutes after it.",
            imported == 0
                ? null
                : $"For {Vocabulary.Count(imported, "day")}, automatic counts or tracks were imported from another tool, such as that of Perez et al. (2024), and taken to follow the same settings.",
            $"Reflectivity was converted to animals as in Belotti et al. (2023), with a cross-section of {counting.AnimalCm2:0.##} cm²{animal}, "
                + $"in a square of {2 * counting.SquareScale:0.##} radii a side and up to {counting.MaxHeightMetres:N0} m above the radar. "
                + $"Gates of {counting.MaxDbz:0.##} dBZ or more, and those with a ρhv of {counting.MaxCorrelation:0.###} or more where it was measured, counted as empty.",
            counting.Rule == CountingRule.Interpolated
                ? "Unlike there, tilts were interpolated to fixed angles, so that counts do not depend on the scan pattern."
                : null,
            ownScales == 0 ? null : $"{Vocabulary.Count(ownScales, "season")} kept an earlier cross-section."
        );
    }

    private static string Screening(List<SurveyTotal> totals, List<string> designs, double confidence)
    {
        var unsearched = totals.Sum(total => total.DaysUnsearched);
        var lacking = totals.Sum(total => total.DaysLacking);
        var stale = totals.Sum(total => total.DaysStale);
        return Sentences(
            $"Of {totals.Sum(total => total.DaysProcessed):N0} days with data, {totals.Sum(total => total.DaysScreened):N0} were screened ({Range(totals.Select(total => total.DaysScreened))} a season).",
            unsearched == 0
                ? "Screeners could add roosts that the detector had missed."
                : $"Of those, {unsearched:N0} were not searched here for roosts that the detector had missed.",
            designs.Contains(SamplingMethod.Planned.Word())
                ? "The days whose automatic counts were least certain were always screened. The others were drawn in rounds by ordered pivotal sampling (Deville and Tillé 1998), "
                    + "with recorded probabilities that followed that uncertainty and were positive for every day."
                : null,
            designs.Exists(design => design != SamplingMethod.Planned.Word())
                ? $"{(designs.Contains(SamplingMethod.Planned.Word()) ? "In some seasons, days were instead" : "Days were")} drawn one at a time, with recorded probabilities that were positive for every day."
                : null,
            designs.Count == 0
                ? "Seasonal totals (bird-days) are plain sums of the screened days."
                : "Seasonal totals (bird-days) were estimated with a model-assisted, design-unbiased difference estimator, extending active measurement (Hamilton et al. 2025). "
                    + $"Their {confidence * 100:0.#}% intervals are gamma intervals after Fay and Feuer (1997), and cover sampling error alone.",
            lacking == 0
                ? null
                : $"Totals leave out {Vocabulary.Count(lacking, "day")} whose birds are unknown. Filled totals give each such day a weighted mean of the days around it.",
            stale == 0 ? null : $"The counts of {Vocabulary.Count(stale, "day")} rest on earlier scans or settings."
        );
    }

    private static string Findings() =>
        $"A roost belongs to a site if its track starts within {SiteMap.NearestMetres / 1000} to {SiteMap.FarthestMetres / 1000} km of it, by the size of its first ring. The bird-days of sites and weeks were estimated like totals. "
        + "Dates are quantiles of the estimated bird-days, with intervals after Woodruff (1952); like the peak week, they are only nearly unbiased. "
        + "Trends are least-squares slopes over the years, of the logarithm of the filled totals and of the middle dates. Their intervals are t intervals "
        + "that take years as independent, and are at least as wide as screening alone would make them (Zou and Donner 2008).";

    private static string Sentences(params string?[] sentences) => string.Join(" ", sentences.OfType<string>());

    private static string Range(IEnumerable<int> numbers)
    {
        var least = numbers.Min();
        var most = numbers.Max();
        return least < most ? $"{least} to {most}" : $"{least}";
    }
}
