using CsCheck;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Tests.Measurement;

public class SurveyTests
{
    private static readonly double[] Truth = [.. Enumerable.Range(0, 30).Select(StoredSeason.BirdsOn)];
    private static readonly DetectorCounts Detector = new(Truth.Select((birds, unit) => (double?)(birds * (unit % 3) + 400)));

    private static Survey Screened(
        int draws,
        Sampler sampler,
        SurveyOptions? options = null,
        DetectorCounts? detector = null,
        double scale = 1
    )
    {
        var survey = new Survey(detector ?? Detector, sampler, options);
        var random = new Random(5);
        survey.Label(7, scale * Truth[7]);
        while (survey.Draws.Count < draws)
        {
            var unit = survey.Draw(random).Unit.Value;
            survey.Label(unit, scale * Truth[unit]);
        }

        return survey;
    }

    // The formulas of the paper, written out with no running sums.
    [Theory]
    [InlineData(Weighting.Sqrt)]
    [InlineData(Weighting.Lure)]
    [InlineData(Weighting.Comb)]
    [InlineData(Weighting.Inv)]
    public void The_streaming_estimate_and_variances_are_the_papers(Weighting weighting)
    {
        const int Draws = 9,
            N = 29;
        var survey = Screened(Draws, Sampler.Active(), new() { Weighting = weighting, Variance = VarianceEstimator.Conditional });
        int S(int draw) => survey.Draws[draw - 1].Unit.Value;
        double Q(int draw, int unit) => survey.Draws[draw - 1].Proposal.Probabilities[unit];
        double Known(int draw) => Truth[7] + Enumerable.Range(1, draw - 1).Sum(earlier => Truth[S(earlier)]);
        double Single(int draw) => Known(draw) + Truth[S(draw)] / Q(draw, S(draw));
        double Lure(int draw) => 1.0 / ((N - draw) * (N - draw + 1));
        double Mean(int t) => Alphas(t).Select((alpha, index) => alpha * Single(index + 1)).Sum();
        double[] Variances(int t)
        {
            var previous = t == 1 ? 0 : Mean(t - 1);
            double Term(int draw, int unit) =>
                Q(draw, unit) * Math.Pow(Truth[unit] / Q(draw, unit) - (previous - Known(draw)), 2);
            double V(int draw, int r) =>
                Enumerable.Range(draw, r - draw).Sum(between => Term(draw, S(between))) + Term(draw, S(r)) / Q(r, S(r));
            return
            [
                .. Enumerable
                    .Range(1, t)
                    .Select(draw =>
                        Enumerable.Range(draw, t - draw + 1).Sum(r => Lure(r) * V(draw, r))
                        / Enumerable.Range(draw, t - draw + 1).Sum(Lure)
                    ),
            ];
        }

        double[] Alphas(int t)
        {
            var half = (t + 1) / 2;
            var variances = weighting == Weighting.Inv ? Variances(t) : null;
            double Comb(int draw) => Math.Sqrt(draw) * Lure(draw);
            var weights = Enumerable
                .Range(1, t)
                .Select(draw =>
                    weighting switch
                    {
                        Weighting.Sqrt => Math.Sqrt(draw),
                        Weighting.Lure => Lure(draw),
                        Weighting.Comb => Comb(draw),
                        _ => draw <= half ? 1 / variances[draw - 1] : Comb(draw) / Comb(half) / variances[half - 1],
                    }
                )
                .ToList();
            return [.. weights.Select(weight => weight / weights.Sum())];
        }

        var simple = Screened(Draws, Sampler.Active(), new() { Weighting = weighting }).Estimate();
        var mean = Mean(Draws);
        Assert.Equal(1, survey.Estimate().Unbiased / mean, 1e-9);
        Assert.Equal(
            1,
            survey.Estimate().Variance / Alphas(Draws).Zip(Variances(Draws), (alpha, variance) => alpha * alpha * variance).Sum(),
            1e-9
        );
        Assert.Equal(
            1,
            simple.Variance / Alphas(Draws).Select((alpha, index) => Math.Pow(alpha * (Single(index + 1) - mean), 2)).Sum(),
            1e-9
        );
    }

    [Fact]
    public void Subtotals_add_up_to_the_total()
    {
        var survey = Screened(12, Sampler.Adaptive());
        Assert.Equal(
            survey.Estimate().Unbiased,
            Enumerable.Range(0, 3).Sum(third => survey.Estimate(unit => unit / 10 == third).Unbiased),
            1e-6
        );
    }

    [Fact]
    public void The_day_model_assumes_no_scale_and_no_calendar()
    {
        DetectorCounts From(DateOnly first, double scale) =>
            new(Truth.Select((_, unit) => Detector[unit] * scale), Truth.Select((_, unit) => first.AddDays(3 * unit)));
        var summer = Screened(12, Sampler.Adaptive(), detector: From(new(2020, 6, 1), 1)).Estimate();
        var winter = Screened(12, Sampler.Adaptive(), detector: From(new(2020, 11, 20), 1e4), scale: 1e4).Estimate();
        Assert.Equal(1e4, winter.Unbiased / summer.Unbiased, 1e-3);
        Assert.Equal(1e4, winter.IntervalAt(0.95).Value.Upper / summer.IntervalAt(0.95).Value.Upper, 1e-3);
    }

    [Fact]
    public void Sums_of_surveys_add_totals_and_variances_and_take_finished_ones_as_exact()
    {
        var sum = Estimate.Sum([new(100, 40, 9, 4, 30, 5), new(50, 20, 16, 5, 10, 7), new(999, 70, 50, 50, 3, 0)]);
        Assert.Equal(new Estimate(220, 130, 25, 9, 10, 12), sum);
    }

    [Fact]
    public void Draws_that_show_no_variance_give_no_interval_rather_than_a_certain_zero() =>
        Assert.Null(Screened(8, Sampler.Active(), scale: 0).Estimate().IntervalAt(0.95));

    [Fact]
    public void Any_counts_give_positive_probabilities_and_a_finite_ordered_interval()
    {
        var count = Gen.Frequency(
            (3, Gen.Const(0.0)),
            (3, Gen.Double[0, 5000]),
            (1, Gen.Double[-9, 15].Select(power => Math.Pow(10, power)))
        );
        Gen.Select(Gen.Select(count, count, Gen.Int[0, 900]).Array[1, 25], Gen.Bool)
            .Sample(
                (units, dated) =>
                {
                    var dates = dated ? units.Select(unit => new DateOnly(2020, 1, 1).AddDays(unit.Item3)) : null;
                    var survey = new Survey(
                        new DetectorCounts(units.Select(unit => (double?)unit.Item1), dates),
                        Sampler.Adaptive()
                    );
                    for (var random = new Random(1); survey.UnitsLeft > 0;)
                    {
                        var left = survey.UnitsLeft;
                        var draw = survey.Draw(random);
                        Assert.Equal(left, draw.Proposal.Probabilities.ToArray().Count(q => q > 0));
                        survey.Label(draw.Unit.Value, units[draw.Unit.Value].Item2);
                        var estimate = survey.Estimate();
                        var (lower, upper) = estimate.IntervalAt(0.95) ?? new(estimate.Total, estimate.Total);
                        Assert.True(
                            estimate.Confirmed <= lower
                                && lower <= estimate.Total
                                && estimate.Total <= upper
                                && double.IsFinite(upper)
                        );
                    }

                    Assert.Equal(units.Sum(unit => unit.Item2), survey.Estimate().Total);
                },
                seed: "0000000000001",
                iter: 200,
                threads: 1
            );
    }
}
