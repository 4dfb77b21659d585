using MathNet.Numerics.Distributions;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Findings;

namespace Roostcount.Tests.Studies;

public class IndexTests
{
    private static StationYearIndex IndexOf(params double?[][] stations) =>
        new([
            .. from station in stations.Index()
            from year in station.Item.Index()
            select new StationYear($"{station.Index}", year.Index, year.Item ?? 0, year.Item is null ? 0 : 1),
        ]);

    [Fact]
    public void The_index_is_the_sum_that_a_Poisson_model_fits()
    {
        var index = IndexOf([120, 80, 0, 150, 95], [900, null, 700, 1100, 1300], [40, 0, 25, null, 60], [null, 300, 260, 410, null]);

        // From R 4.2: glm(y ~ station + year, poisson), with predict() added up by year.
        double[] expected = [1423.129078, 1117.746301, 985.000000, 1698.753744, 1953.446046];
        Assert.All(expected.Index(), year => Assert.Equal(year.Item, index.Of(year.Index, null, 0.95).Index, 1e-5));
    }

    [Fact]
    public void Only_what_is_filled_in_widens_an_interval()
    {
        var index = IndexOf([100, 220, 290], [1000, 1900, null]);
        Assert.Equal(new(1000, 1300), index.Of(0, new(1000, 1300), 0.95).Interval);

        var (birds, interval) = index.Of(2, new(290, 290), 0.95);
        Assert.Equal(290 * (1 + 2900 / 320.0), birds, 1e-6);
        Assert.True(290 < interval.Value.Lower && interval.Value.Lower < birds && birds < interval.Value.Upper);
    }

    [Fact]
    public void Stations_that_share_no_year_give_no_index_but_zeros_do()
    {
        Assert.False(IndexOf([100, 120, null, null], [null, null, 900, 800]).CanFill(0));
        Assert.False(IndexOf([100, null, 80], [0, 0, 0]).CanFill(1));

        var withZeros = IndexOf([100, 0, 80], [50, null, 70], [0, 0, null]);
        Assert.All([0, 1, 2], year => Assert.True(withZeros.CanFill(year)));
        Assert.Equal([150, 0, 150], Enumerable.Range(0, 3).Select(year => Math.Round(withZeros.Of(year, null, 0.95).Index, 6)));
    }

    [Fact]
    public void A_gap_weighs_as_the_usual_birds_of_its_dates()
    {
        double?[] peaked = [.. Enumerable.Range(0, 100).Select(day => (double?)Normal.PDF(30, 10, day))];
        double?[] withoutPeak = [.. peaked.Select((birds, day) => day is >= 20 and < 40 ? null : 3 * birds)];
        var shares = new UsualSeason([new("KCLE", 150, peaked), new("KCLE", 150, withoutPeak)]).Shares("KCLE", 150, 100);
        Assert.InRange(shares[20..40].Sum(), 0.58, 0.7);
        Assert.InRange(shares[80..].Sum(), 0, 0.001);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void A_trends_interval_holds_when_years_come_in_runs(double correlation)
    {
        var random = new Random(1);
        var slopes = Enumerable.Range(0, 300).Select(_ => Years()).Select(years => (Runs: Slope.FitInRuns(years, 0.95), Plain: Slope.Fit(years, 0.95))).ToList();
        Assert.InRange(slopes.Count(slope => Holds(slope.Runs)), 270, 299);
        Assert.True(correlation == 0 || slopes.Count(slope => Holds(slope.Plain)) < 240);

        static bool Holds(Slope slope) => slope.Interval.Lower < 0 && slope.Interval.Upper > 0;

        List<Observation> Years()
        {
            var level = Normal.Sample(random, 0, 1);
            List<Observation> years = [];
            for (var year = 2000; year <= 2020; year++)
            {
                level = correlation * level + Normal.Sample(random, 0, Math.Sqrt(1 - correlation * correlation));
                years.Add(new(year, level, new(level, level)));
            }

            return years;
        }
    }

    [Theory]
    [InlineData(3.5, -29, 51, "no clear change: between a fall of 29% and a rise of 51% a year", "no clear change: between 29 days earlier and 51 days later a decade")]
    [InlineData(1.69, 0.67, 2.72, "a rise of 1.7% a year (between 0.7% and 2.7%)", "1.7 days later a decade (between 0.7 and 2.7)")]
    [InlineData(-4, -12.2, -1, "a fall of 4.0% a year (between 1.0% and 12%)", "4.0 days earlier a decade (between 1.0 and 12)")]
    public void A_trend_is_said_in_words(double estimate, double lower, double upper, string birds, string dates)
    {
        var rate = new Rate(estimate, lower, upper, lower, upper);
        Assert.Equal((birds, dates), (rate.AsPercentPerYear(), rate.AsDaysPerDecade()));
    }
}
