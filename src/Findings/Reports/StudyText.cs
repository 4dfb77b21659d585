using Roostcount.Findings.Studies;
using Roostcount.Measurement.Studies;
using Roostcount.Review;

namespace Roostcount.Findings.Reports;

/// <summary>A study's answer in words, and the paragraphs of its methods.</summary>
internal static class StudyText
{
    /// <summary>A sentence for the birds, one for their timing, and one for the latest year, as far as each is known.</summary>
    public static List<string> Answer(StudyAnswer answer)
    {
        var trend = answer.Trend;
        var latest = answer.Years.FindLast(year => year.Estimate is not null);
        if (latest is null)
        {
            return ["There is no estimate yet."];
        }

        var span = trend.Seasons is [var first, .., var last] ? $"From {first.Season} to {last.Season}" : "";
        var interval = latest.Lower < latest.Upper ? $" ({latest.Lower:N0} to {latest.Upper:N0})" : "";
        string?[] sentences =
        [
            trend.BirdsInWords is { } birds ? $"{span}, the bird-days show {birds}. {trend.Note}".TrimEnd() : $"There is no trend in bird-days. {trend.Note}",
            trend.TimingInWords is { } dates ? $"The middle of the season {(trend.DaysPerDecade is { Lower: > 0 } or { Upper: < 0 } ? "comes" : "shows")} {dates}." : null,
            $"In {latest.Season}, {Vocabulary.Count(latest.Stations, "station")} had {latest.Estimate:N0} bird-days{interval}.",
        ];
        return [.. sentences.OfType<string>()];
    }

    public static string Sampling(StudyAnswer answer)
    {
        var status = answer.Status;
        var parts = answer.Parts;
        var screened = parts.Sum(part => part.DaysScreened);
        var unsearched = parts.Sum(part => part.DaysUnsearched);
        var extra = parts.Sum(part => part.DaysExtra);
        var stale = parts.Sum(part => part.DaysStale);
        var isExact = parts.TrueForAll(part => part.Parts.IsExact);
        return Prose.Paragraph(
            status.Every > 1 ? $"One morning in {status.Every} was used, from a random start in each station-season, and stood for {status.Every}." : null,
            $"Of {parts.Sum(part => part.DaysProcessed):N0} station-days with data, {screened:N0} were screened.",
            unsearched == 0
                ? "Screeners could add roosts that the detector had missed."
                : $"Of those, {unsearched:N0} were not searched here for roosts that the detector had missed.",
            isExact ? "Totals (bird-days) are plain sums of the screened days." : Estimator(answer),
            extra > 0 ? $"{Vocabulary.Count(extra, "day")} screened by choice counted in place of the predictions." : null,
            isExact ? null : Bias(answer, extra),
            stale > 0 ? $"The counts of {Vocabulary.Count(stale, "day")} rest on earlier scans or settings." : null
        );
    }

    public static string Findings(StudyAnswer answer)
    {
        var lacking = answer.Table.Cells.Count(cell => cell.Birds is null);
        var days = answer.Years.Sum(year => year.DaysLacking);
        var hasTrend = answer.Trend.PercentPerYear is not null || answer.Trend.DaysPerDecade is not null;
        return Prose.Paragraph(
            lacking + days == 0
                ? "No station-year or day was missing, so the index is the total."
                : $"The index fills in {Vocabulary.Count(lacking, "station-year")} and {Vocabulary.Count(days, "other day")} by a Poisson model with station "
                    + "and year effects (Pannekoek and van Strien 2005), in which a day weighs as its usual share of the station's season. "
                    + "Its intervals allow for overdispersion in what was filled.",
            "Dates are quantiles of each year's bird-days over all stations, with intervals after Woodruff (1952).",
            hasTrend
                ? "Trends are least-squares slopes of the logarithm of the index and of the dates. Their intervals allow for first-order "
                    + "autocorrelation between years, and are at least as wide as screening and filling alone would make them (Zou and Donner 2008)."
                : null
        );
    }

    private static string Estimator(StudyAnswer answer)
    {
        var aim = answer.Status.For switch
        {
            StudyAim.Trend => "the trend",
            StudyAim.Stations => "each station's totals",
            _ => "each year's total",
        };
        return $"The study drew {answer.Status.DaysScreened:N0} of them from all its station-days at once, in rounds, by ordered pivotal sampling "
            + $"(Deville and Tillé 1998), with recorded probabilities that were positive for every day and aimed at {aim}. "
            + "They were queued in random order. Totals (bird-days) were estimated with a model-assisted difference estimator, extending active "
            + $"measurement (Hamilton et al. 2025), with {answer.Confidence * 100:0.#}% gamma intervals after Fay and Feuer (1997). "
            + $"Those cover sampling error alone{(answer.Status.Every > 1 ? ", that of the mornings included" : "")}. "
            + "A year's estimate below the birds confirmed by screening was raised to them.";
    }

    private static string Bias(StudyAnswer answer, int extraDays)
    {
        if (extraDays > 0)
        {
            return "So the estimator is only nearly unbiased.";
        }

        return answer.WasChanged
            ? "The study was changed after it was added. The estimator is design-unbiased, provided that no change depended on what screening found."
            : "The number of draws did not depend on what screening found, so the estimator is design-unbiased.";
    }
}
