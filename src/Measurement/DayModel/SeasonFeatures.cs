namespace Roostcount.Measurement.DayModel;

/// <summary>
/// The features that dates give. The season's shape and peak are read from the counts, so no calendar is assumed.
/// </summary>
/// <remarks>
/// The widths and bounds are judgements, with no trial on record. If they change, the prior must be fitted again.
/// </remarks>
internal static class SeasonFeatures
{
    /// <summary>The mean length of a Gregorian year, which keeps the time of year from drifting over leap years.</summary>
    public const double MeanYearDays = 365.2425;

    /// <summary>The length of the cycle of a curve over the year.</summary>
    public const int YearDays = 365;

    // The standard deviations, in days, over which the counts are smoothed for each purpose.
    private const double NeighboursDays = 2;
    private const double WeeksDays = 7;
    private const double TimeOfYearDays = 5;
    private const double PeakDays = 10;

    // The peak is a weighted mean of the days this near to the highest. The least weight gives a flat year a mean too.
    private const int PeakReachDays = 45;
    private const double LeastPeakWeight = 1e-12;

    // All days further than this from the peak are alike out of season.
    private const double MonthDays = 30;
    private const double MostMonthsFromPeak = 2.5;

    // Bounds log g where it multiplies the time of year, so that one storm cannot dominate.
    private const double LargestSizeInSeason = 3;

    // Learning a label takes time as the square of the knots, so a long run of dates gets them further apart.
    private const double KnotDays = 10;
    private const int MostDateKnots = 120;
    private const double KnotWidening = 1.5;

    /// <summary>Fills in the columns that need dates, and returns the features with their knots.</summary>
    /// <param name="level">By unit, a capped log g that is 0 where the detector saw nothing.</param>
    /// <param name="joined">By unit, whether it has a g. The others get no features and shape none.</param>
    public static UnitFeatures AddTo(UnitFeatures features, DateOnly[] dates, double[] level, bool[] joined)
    {
        // Both the days and the days of the year are counted from the first date.
        var first = dates.Min().DayNumber;
        var day = dates.Select(date => date.DayNumber - first).ToArray();
        var dayOfYear = day.Select(days => (int)(days % MeanYearDays) % YearDays).ToArray();
        var members = Enumerable.Range(0, day.Length).Where(unit => joined[unit]).ToList();
        var mean = members.Select(unit => level[unit]).DefaultIfEmpty().Average();

        var near = Smoothed(day, day.Max() + 1, NeighboursDays, wraps: false);
        var weeks = Smoothed(day, day.Max() + 1, WeeksDays, wraps: false);
        var year = Smoothed(dayOfYear, YearDays, TimeOfYearDays, wraps: true);
        var peak = Peak(Smoothed(dayOfYear, YearDays, PeakDays, wraps: true));
        foreach (var unit in members)
        {
            var size = features[Feature.Size][unit];
            var unseen = features[Feature.Unseen][unit];
            var timeOfYear = year[dayOfYear[unit]];
            var monthsFromPeak = Math.Abs(Math.IEEERemainder(dayOfYear[unit] - peak, YearDays)) / MonthDays;
            features[Feature.Neighbours][unit] = near[day[unit]];
            features[Feature.Weeks][unit] = weeks[day[unit]];
            features[Feature.TimeOfYear][unit] = timeOfYear;
            features[Feature.FromPeak][unit] = Math.Min(monthsFromPeak, MostMonthsFromPeak) - 1;
            features[Feature.UnseenInSeason][unit] = unseen * timeOfYear;
            features[Feature.SizeInSeason][unit] = Math.Clamp(size, -LargestSizeInSeason, LargestSizeInSeason) * timeOfYear;
            features[Feature.Spike][unit] = unseen > 0 ? 0 : Math.Max(0, size - weeks[day[unit]] - mean + 1);
        }

        return features with
        {
            Year = Knots.Around(dayOfYear.Select(days => (double)days), KnotDays, YearDays),
            Date = Knots.Around(day.Select(days => (double)days), DateKnotSpacing(day), double.PositiveInfinity),
        };

        double[] Smoothed(int[] dayOf, int length, double width, bool wraps) =>
            Smoothing.ByDay(members.Select(unit => (dayOf[unit], level[unit] - mean)), length, width, wraps);
    }

    private static double DateKnotSpacing(int[] days)
    {
        var spacing = KnotDays;
        while (days.DistinctBy(day => (int)(day / spacing)).Count() > MostDateKnots)
        {
            spacing *= KnotWidening;
        }

        return spacing;
    }

    /// <summary>The middle of the days with the highest counts, each weighted by how far it passes half the highest.</summary>
    private static double Peak(double[] year)
    {
        var top = Array.IndexOf(year, year.Max());
        var offsets = Enumerable.Range(-PeakReachDays, 2 * PeakReachDays + 1).ToList();
        return top + offsets.Sum(offset => offset * Weight(offset)) / offsets.Sum(Weight);

        double Weight(int offset) => Math.Max(0, year[(top + offset + YearDays) % YearDays] - year[top] / 2) + LeastPeakWeight;
    }
}
