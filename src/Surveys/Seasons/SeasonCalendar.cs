using Roostcount.Review;

namespace Roostcount.Surveys.Seasons;

/// <summary>Which season a station's date falls in.</summary>
internal sealed class SeasonCalendar(IReadOnlyList<SeasonSettings> seasons)
{
    private const int LeapYear = 2000;

    /// <summary>Null outside every season.</summary>
    public Season? SeasonOf(string station, DateOnly date) =>
        SeasonsAround(station, date).FirstOrDefault(season => season.Holds(date));

    /// <summary>The station's seasons that start in these years.</summary>
    public IEnumerable<Season> SeasonsAround(string station, int firstYear, int lastYear) =>
        For(station).SelectMany(season => Enumerable.Range(firstYear, lastYear - firstYear + 1).Select(year => In(season, year)));

    public string Describe(string station) =>
        string.Join(" and ", For(station).Select(season => $"{season.Start} to {season.End}").DefaultIfEmpty("none"));

    /// <exception cref="ReviewException">A date would belong to two surveys, or two surveys would share a name.</exception>
    public void RequireDistinct(IEnumerable<string> stations)
    {
        // A leap year and the next hold every way in which seasons can meet.
        var twoYears = Season.Between(new DateOnly(LeapYear, 1, 1), new DateOnly(LeapYear + 1, 12, 31));
        foreach (var station in seasons.SelectMany(season => season.Stations).Append("").Distinct())
        {
            if (twoYears.Any(date => SeasonsAround(station, date).Count(season => season.Holds(date)) > 1))
            {
                throw new ReviewException(
                    Refusal.Invalid,
                    $"The seasons {Describe(station)} overlap, but a date can be in only one."
                );
            }

            if (For(station).CountBy(season => In(season, LeapYear + 1).Label).Any(label => label.Value > 1))
            {
                throw new ReviewException(Refusal.Invalid, $"The seasons {Describe(station)} each need a name of their own.");
            }
        }

        if (stations.FirstOrDefault(station => For(station).Count == 0) is { } without)
        {
            throw new ReviewException(Refusal.Invalid, $"The setting seasons has no season for the station {without}.");
        }
    }

    private static Season In(SeasonSettings season, int year)
    {
        var crosses = season.End.In(LeapYear) < season.Start.In(LeapYear);
        var label = (crosses ? $"{year}-{year + 1}" : $"{year}") + (season.Name is null ? "" : $"-{season.Name}");
        return new Season(label, season.Start.In(year), season.End.In(crosses ? year + 1 : year));
    }

    private IEnumerable<Season> SeasonsAround(string station, DateOnly date) => SeasonsAround(station, date.Year - 1, date.Year);

    private List<SeasonSettings> For(string station) =>
        seasons.Where(season => season.Stations.Contains(station)).ToList() is { Count: > 0 } own
            ? own
            : [.. seasons.Where(season => season.Stations.Count == 0)];
}
