using Roostcount.Findings.Seasons;
using Roostcount.Findings.Timing;
using Roostcount.Measurement.Findings;
using Roostcount.Review;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Totals;

namespace Roostcount.Findings.Trends;

/// <summary>How a station's seasons, or the sums of several stations', change over the years.</summary>
/// <param name="PercentPerYear">Null where <paramref name="Note"/> says why.</param>
/// <param name="DaysPerDecade">Of the middle date.</param>
/// <param name="Warnings">Differences between the seasons that could pass for a trend.</param>
internal sealed record Trend(
    IReadOnlyList<string> Stations,
    IReadOnlyList<TrendSeason> Seasons,
    Rate? PercentPerYear,
    Rate? DaysPerDecade,
    IReadOnlyList<string> Warnings,
    string? Note
)
{
    /// <summary>The study whose index it is fitted to; null for stations.</summary>
    public string? Study { get; init; }

    public bool Provisional => IsOfUnfinishedStudy || Seasons.Any(season => season.Provisional);

    public string? BirdsInWords => PercentPerYear?.AsPercentPerYear();

    public string? TimingInWords => DaysPerDecade?.AsDaysPerDecade();

    /// <summary>Of its percent a year. Null until it is added.</summary>
    internal WiderInterval? Wider { get; init; }

    /// <summary>Its study may yet gain years that it lacks.</summary>
    internal bool IsOfUnfinishedStudy { get; init; }

    /// <summary>A row for each station and then one for all. Seasons of different names, such as spring and autumn, are kept apart.</summary>
    public static List<Trend> Of(IEnumerable<(SeasonTiming Timing, SeasonTraits Traits)> seasons)
    {
        List<Trend> trends = [];
        foreach (var named in seasons.GroupBy(season => Season.NameOf(season.Timing.Total.Season)))
        {
            var confidence = named.First().Timing.Total.Confidence;
            var stations = named
                .GroupBy(season => season.Timing.Total.Station)
                .Select(station => OfStation([.. station], confidence))
                .ToList();
            trends.AddRange(stations.Count > 1 ? [.. stations, OfAll(stations, confidence)] : stations);
        }

        return trends;
    }

    /// <summary>A row for each station alone.</summary>
    public static List<Trend> OfStations(IEnumerable<(SeasonTiming Timing, SeasonTraits Traits)> seasons) =>
        [.. seasons.GroupBy(season => season.Timing.Total.Station).Select(station => OfStation([.. station], station.First().Timing.Total.Confidence))];

    /// <summary>Why these seasons give no trend in birds; null if they do.</summary>
    public static string? WhyNoTrend(List<TrendSeason> seasons)
    {
        if (seasons.DistinctBy(season => season.Year).Count() < Slope.LeastYears)
        {
            return $"A trend takes {Slope.LeastYears} screened seasons, and there {(seasons.Count == 1 ? "is" : "are")} {seasons.Count}.";
        }

        var empty = seasons.Where(season => season.Lower <= 0).Select(season => season.Season).ToList();
        return empty.Count > 0
            ? $"No birds were found in {string.Join(", ", empty)}, and a log-linear trend cannot pass through zero."
            : null;
    }

    private static Trend OfStation(List<(SeasonTiming Timing, SeasonTraits Traits)> all, double confidence)
    {
        var seasons = all.ConvertAll(season => (season.Timing.Total, season.Traits, Usable: TrendSeason.Of(season.Timing)));
        var used = seasons.FindAll(season => season.Usable is not null);
        var leftOut = seasons
            .Where(season => season.Usable is null)
            .GroupBy(
                season =>
                    season.Total.Lower is null
                        ? "for want of screening"
                        : "since too many days are unknown, late or still to come",
                season => season.Total.Season
            )
            .Select(why => $"Left out {why.Key}: {string.Join(", ", why)}.");
        List<string> warnings =
            used.Count < Slope.LeastYears ? [] : [.. SeasonTraits.Differences(used.ConvertAll(season => season.Traits))];
        return Fit(
            [all[0].Timing.Total.Station],
            used.ConvertAll(season => season.Usable!),
            warnings,
            Notes.Join(leftOut),
            confidence
        );
    }

    /// <summary>Over the years that every station has, so that a station's coming or going is not taken for a trend.</summary>
    private static Trend OfAll(List<Trend> stations, double confidence)
    {
        var years = stations
            .SelectMany(station => station.Seasons)
            .GroupBy(season => season.Year)
            .OrderBy(year => year.Key)
            .ToList();
        var shared = years.FindAll(year => year.Count() == stations.Count);
        var partial = years.Except(shared).Select(year => year.First().Season).ToList();
        var trend = Fit(
            [.. stations.Select(station => station.Stations[0])],
            shared.ConvertAll(year => TrendSeason.Pooled([.. year])),
            [.. stations.SelectMany(station => station.Warnings).Distinct()],
            partial.Count > 0 ? $"Left out since not every station has them: {string.Join(", ", partial)}." : null,
            confidence
        );
        return trend.DaysPerDecade is not null && shared.Exists(year => year.Any(season => season.Birds == 0))
            ? trend with
            {
                DaysPerDecade = null,
                Note = Notes.Join(trend.Note, "A station has a season without birds, and so without a middle date."),
            }
            : trend;
    }

    private static Trend Fit(
        List<string> stations,
        List<TrendSeason> seasons,
        List<string> warnings,
        string? leftOut,
        double confidence
    )
    {
        if (WhyNoTrend(seasons) is { } whyNone)
        {
            return new(stations, seasons, null, null, warnings, Notes.Join(whyNone, leftOut));
        }

        var filled = seasons.Sum(season => season.DaysFilled);
        var birds = Slope.Fit(seasons.ConvertAll(season => season.LoggedBirds()), confidence);
        var middle = Slope.Fit(seasons.ConvertAll(season => season.MiddleDay()), confidence);
        return new(
            stations,
            seasons,
            Rate.OfLogs(birds),
            Rate.OfDays(middle),
            warnings,
            Notes.Join(
                filled > 0
                    ? $"It uses totals with {Vocabulary.Count(filled, "unknown day")} filled in from their neighbours."
                    : null,
                leftOut
            )
        );
    }
}
