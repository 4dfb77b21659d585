using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>The unit by whose end some share of the total had passed. The ends are null without an interval.</summary>
internal readonly record struct Passage(int Unit, int? Earliest, int? Latest)
{
    /// <summary>
    /// The ends are rounded to whole days, so where several intervals are combined, each end that is not exact reaches half a day
    /// further. This was added after seeing that the trend of the middle date covered too seldom, on all seven stations.
    /// </summary>
    private const double HalfDay = 0.5;

    /// <summary>
    /// The interval of a date as it goes into a trend. A sample that lacks a large day errs on the side where its interval is short,
    /// so each side gets the longer reach.
    /// </summary>
    /// <param name="early">How many whole days its own interval reaches back.</param>
    /// <param name="isExact">Every day was screened, so the date has no doubt to widen.</param>
    public static Interval IntervalForTrend(double day, double early, double late, bool isExact)
    {
        var reach = isExact ? 0 : Math.Max(early, late) + HalfDay;
        return new(day - reach, day + reach);
    }
}
