using Roostcount.Findings.Timing;
using Roostcount.Measurement.Findings;

namespace Roostcount.Findings.Trends;

/// <summary>One season as a trend uses it: with its unknown days filled in.</summary>
/// <param name="Middle">Its middle date, in days after January 1 of its year, as in a year that is not a leap year.</param>
internal sealed record TrendSeason(
    string Season,
    int Year,
    double Birds,
    double Lower,
    double Upper,
    double Middle,
    double MiddleLower,
    double MiddleUpper,
    int DaysFilled,
    bool Provisional
)
{
    private const int DaysBeforeMarch = 31 + 28;

    /// <summary>Null for a season that has no filled total with an interval.</summary>
    public static TrendSeason? Of(SeasonTiming timing)
    {
        var total = timing.Total;
        var middle = timing.Middle;
        if (total.Filled is not { Screening: { } screening } filled)
        {
            return null;
        }

        var day = DayOfYear(middle.FilledEstimate);
        var early = DayOfYear(middle.Estimate) - DayOfYear(middle.Lower);
        var late = DayOfYear(middle.Upper) - DayOfYear(middle.Estimate);
        var interval = Passage.IntervalForTrend(day - early, day + late, isExact: !(total.Lower < total.Upper));
        return new(
            total.Season,
            total.FirstDate.Year,
            filled.Estimate,
            screening.Lower,
            screening.Upper,
            day,
            interval.Lower,
            interval.Upper,
            total.DaysLacking,
            total.Provisional
        );

        // Counted back from March 1, so that a leap day does not shift every fourth summer.
        double DayOfYear(DateOnly? date) =>
            date is { } known ? DaysBeforeMarch + known.DayNumber - new DateOnly(total.FirstDate.Year, 3, 1).DayNumber : 0;
    }

    /// <summary>Several stations in one year: the sum of their birds, and the mean of their middle dates.</summary>
    public static TrendSeason Pooled(IReadOnlyList<TrendSeason> stations)
    {
        var birds = stations.Sum(one => one.Birds);
        var middle = stations.Average(one => one.Middle);
        return new(
            stations[0].Season,
            stations[0].Year,
            birds,
            birds - Reach(one => one.Birds - one.Lower),
            birds + Reach(one => one.Upper - one.Birds),
            middle,
            middle - Reach(one => one.Middle - one.MiddleLower) / stations.Count,
            middle + Reach(one => one.MiddleUpper - one.Middle) / stations.Count,
            stations.Sum(one => one.DaysFilled),
            stations.Any(one => one.Provisional)
        );

        double Reach(Func<TrendSeason, double> own) => Math.Sqrt(stations.Sum(one => own(one) * own(one)));
    }
}
