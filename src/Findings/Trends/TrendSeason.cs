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

    /// <summary>The lower end of its interval with the error of filling in its unknown days, which screening cannot remove.</summary>
    public double FilledLower { get; init; } = Lower;

    public double FilledUpper { get; init; } = Upper;

    /// <summary>Null for a season that has no filled total with an interval.</summary>
    public static TrendSeason? Of(SeasonTiming timing)
    {
        var total = timing.Total;
        var middle = timing.Middle;
        if (total.Filled is not { Screening: { } screening } filled)
        {
            return null;
        }

        var year = total.FirstDate.Year;
        var day = DayOfYear(middle.FilledEstimate, year);
        var early = DayOfYear(middle.Estimate, year) - DayOfYear(middle.Lower, year);
        var late = DayOfYear(middle.Upper, year) - DayOfYear(middle.Estimate, year);
        var interval = Passage.IntervalForTrend(day, early, late, isExact: !(total.Lower < total.Upper));
        return new(
            total.Season,
            year,
            filled.Estimate,
            screening.Lower,
            screening.Upper,
            day,
            interval.Lower,
            interval.Upper,
            total.DaysLacking,
            total.Provisional
        )
        {
            FilledLower = filled.Lower ?? screening.Lower,
            FilledUpper = filled.Upper ?? screening.Upper,
        };
    }

    /// <summary>Days after January 1 of a year. They are counted from March 1, so that a leap day does not shift every fourth summer.</summary>
    public static double DayOfYear(DateOnly? date, int year) =>
        date is { } known ? DaysBeforeMarch + known.DayNumber - new DateOnly(year, 3, 1).DayNumber : 0;

    public Observation LoggedBirds() => new Observation(Year, Birds, new(Lower, Upper)).Logged();

    public Observation MiddleDay() => new(Year, Middle, new(MiddleLower, MiddleUpper));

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
        )
        {
            FilledLower = birds - Reach(one => one.Birds - one.FilledLower),
            FilledUpper = birds + Reach(one => one.FilledUpper - one.Birds),
        };

        double Reach(Func<TrendSeason, double> own) => Math.Sqrt(stations.Sum(one => own(one) * own(one)));
    }
}
