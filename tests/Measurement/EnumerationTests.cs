using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Tests.Measurement;

/// <summary>Sums over every order of draws: the mean of the estimate must be the truth, however bad the detector.</summary>
public class EnumerationTests
{
    private static readonly double[] Truth = [0, 9000, 30, 0, 1500, 70_000];
    private static readonly int[] Together = [0, 0, 0, 0, 0, 0],
        Late = [0, 1, 0, 0, 2, 2];
    private static readonly Predicate<int>[] Subsets = [_ => true, unit => unit % 2 == 1, unit => unit is 2 or 4];

    public static MatrixTheoryData<bool, Weighting, int> Cases =>
        new([true, false], [Weighting.Sqrt, Weighting.Lure, Weighting.Comb], [0, 1, 2, 3, 4]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Totals_and_subtotals_are_unbiased(bool adaptive, Weighting weighting, int scenario)
    {
        var (units, draws, joinsAt, byChoice, waiting) = new[]
        {
            (4, 1, Together, false, 1),
            (4, 5, Late, true, 1),
            (5, 3, Late, false, 1),
            (6, 3, Together, true, 3),
            (6, 4, Late, true, 2),
        }[scenario];
        var outcomes = Orders(units, draws, joinsAt, byChoice, waiting, adaptive ? Sampler.Adaptive() : Sampler.Active())
            .ToList();

        Assert.Equal(1, outcomes.Sum(outcome => outcome.Chance), 1e-12);
        Assert.All(Subsets, subset =>
            Assert.Equal(
                1,
                outcomes.Sum(outcome => outcome.Chance * Estimate(outcome, weighting, subset).Unbiased)
                    / Truth[..units].Where((_, unit) => subset(unit)).Sum(),
                1e-9
            )
        );
    }

    [Fact]
    public void The_enumeration_can_tell_bias_as_it_does_for_inv_weights() =>
        Assert.NotEqual(
            1,
            Orders(6, 4, Together, false, 1, Sampler.Active())
                .Sum(outcome => outcome.Chance * Estimate(outcome, Weighting.Inv, null).Unbiased) / Truth.Sum(),
            1e-3
        );

    private static Estimate Estimate(Order order, Weighting weighting, Predicate<int>? subset)
    {
        var tally = new Tally(order.Labels, order.Labels.Length, weighting, VarianceEstimator.Simple, subset);
        order.Draws.ForEach(tally.Add);
        return tally.Estimate(_ => true);
    }

    /// <param name="waiting">Labels come in after this many draws.</param>
    private static IEnumerable<Order> Orders(int units, int draws, int[] joinsAt, bool byChoice, int waiting, Sampler sampler)
    {
        return Walk(new(1, [], new double?[units]));

        IEnumerable<Order> Walk(Order order)
        {
            var made = order.Draws;
            var labels = order.Labels.ToArray();
            var drawn = made.Select(draw => draw.Unit).OfType<int>().ToList();
            drawn
                .Where(_ => made.Count % waiting == 0 || made.Count == draws)
                .ToList()
                .ForEach(unit => labels[unit] = Truth[unit]);
            if (made.Count == draws)
            {
                return [order with { Labels = labels }];
            }

            // A reviewer who has seen many birds looks at another day by choice.
            var open = Enumerable
                .Range(0, units)
                .Where(unit => joinsAt[unit] <= made.Count && labels[unit] is null)
                .Except(drawn)
                .ToList();
            if (byChoice && labels.Sum() > 1000 && open.Count > 0)
            {
                labels[open[0]] = Truth[open[0]];
            }

            // The detector is wrong on purpose, and every label changes it.
            var counts = labels.Select(
                (_, unit) => joinsAt[unit] <= made.Count ? (labels.Sum() / 7 + 13 * unit) % 5 * 2000 : null
            );
            var survey = new Survey(
                new DetectorCounts(counts, labels.Select((_, unit) => new DateOnly(2020, 8, 1).AddDays(9 * unit))),
                sampler
            );
            Enumerable
                .Range(0, units)
                .Where(unit => labels[unit] is not null)
                .ToList()
                .ForEach(unit => survey.Label(unit, Truth[unit]));
            made.FindAll(draw => draw.Unit is not null).ForEach(survey.Restore);
            var proposal = survey.Propose();
            return survey.UnitsLeft == 0
                ? Walk(new(order.Chance, [.. made, new Draw(null, proposal)], labels))
                : Enumerable
                    .Range(0, units)
                    .Where(unit => proposal.Probabilities[unit] > 0)
                    .SelectMany(unit =>
                        Walk(new(order.Chance * proposal.Probabilities[unit], [.. made, new Draw(unit, proposal)], labels))
                    );
        }
    }

    private sealed record Order(double Chance, List<Draw> Draws, double?[] Labels);
}
