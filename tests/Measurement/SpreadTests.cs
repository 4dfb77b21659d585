using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;

namespace Roostcount.Tests.Measurement;

public class SpreadTests
{
    private const int Days = 28;
    private const int Surprise = 24;

    private static readonly bool[] EveryDay = [.. Enumerable.Repeat(true, Days)];

    /// <summary>The second week is expected to have 1,000 a day and the others 100. One drawn day had 900 more, with a weight of eight.</summary>
    private static Spread Surprised()
    {
        DayShare[] days = [.. Enumerable.Range(0, Days).Select(day => day / 7 == 1 ? 1000.0 : 100).Select(mean => new DayShare(0, 0, 0, mean * mean, 1, mean))];
        days[Surprise] = new(100 + 8 * 900, 1000, 0, 0, 0, 1000);
        return new(new(9100 + 8 * 900, 1000, 7200 * 7200, 1e6, 30, Days - 1), days);
    }

    [Fact]
    public void A_surprise_counts_once_in_its_own_week_and_the_weeks_add_up_to_the_total()
    {
        var spread = Surprised();

        var weeks = Enumerable.Range(0, 4).Select(week => spread.Estimate(day => day / 7 == week).Total).ToList();

        // The other 6,300 go to the 27 open days, by their standard deviations, which add up to 9,000.
        Assert.Equal([700 * 1.7, 7000 * 1.7, 700 * 1.7, 1000 + 600 * 1.7], weeks, (one, other) => Math.Abs(one - other) < 1e-6);
        Assert.Equal(spread.Whole.Total, weeks.Sum(), 1e-6);
        var curve = new WeeklyCurve(spread.Estimate, EveryDay, 0.95);
        Assert.Equal(7, curve.Peak().Week.First);
        Assert.All(curve.Weeks[3..^3], week => Assert.True(7 * week.Value.Interval.Value.Upper <= spread.Whole.IntervalAt(0.95).Value.Upper + 1e-6));
    }

    [Fact]
    public void A_part_that_mostly_comes_from_one_day_names_it()
    {
        var spread = Surprised();

        Assert.Equal(Surprise, spread.UnitBehind(day => day / 7 == 3));
        Assert.Null(spread.UnitBehind(day => day / 7 == 1));
    }

    [Fact]
    public void A_screened_week_with_an_unknown_day_has_no_exact_peak()
    {
        DayShare[] days = [.. Enumerable.Range(0, Days).Select(day => day / 7 == 1 ? 1000.0 : 100).Select(birds => new DayShare(birds, birds, 0, 0, 0, birds))];
        Peak PeakOf(bool[] isCounted) => new WeeklyCurve(new Spread(DayShare.Sum(days).ToEstimate(0), days).Estimate, isCounted, 0.95).Peak();

        Assert.Equal(new Peak(new(7, 13, 1000, new Interval(1000, 1000)), 7, 13), PeakOf(EveryDay));
        days[10] = default;
        var holed = PeakOf([.. EveryDay.Select((_, day) => day != 10)]).Week;
        Assert.Equal(1000, holed.Mean);
        Assert.InRange(holed.Interval.Value.HalfWidth, 100, 300);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void A_trend_through_years_without_birds_has_an_interval_that_holds(int years)
    {
        const double Slope = -0.05;
        var random = new Random(years);

        var fits = Enumerable
            .Range(0, 400)
            .Select(_ => CountTrend.Fit([.. Enumerable.Range(2000, years).Select(year => ((double)year, random.Next(4) == 0 ? 0 : LogNormal.Sample(random, Slope * (year - 2000), 0.7)))], 0.95))
            .OfType<CountTrend>()
            .ToList();

        Assert.InRange(fits.Average(fit => fit.Interval.Lower <= Slope && Slope <= fit.Interval.Upper ? 1.0 : 0), 0.9, 1);
        Assert.Equal(Slope, fits.Average(fit => fit.PerYear), 0.05);
        Assert.Equal(Math.Log(2), CountTrend.Fit([(2000, 1), (2001, 2), (2002, 4)], 0.95).PerYear, 1e-8);
    }
}
