using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Tests.Measurement;

/// <summary>Sums over every order of draws: the mean of the estimate must be the truth, however bad the model.</summary>
public class EnumerationTests
{
    private static readonly double[] Truth = [0, 9000, 30, 0, 1500, 70_000];

    // Wrong on purpose, and changed by every label.
    private static Proposal Changing(double?[] labels, bool[] left)
    {
        var seen = labels.Sum() ?? 0;
        var weights = left.Select((open, unit) => open ? 1 + (seen / 7 + 13 * unit) % 11 : 0).ToArray();
        return new([.. weights.Select(weight => weight == 0 ? 0 : weight / weights.Sum())], [.. weights.Select(weight => weight * 900 + seen % 100)], new double[left.Length]);
    }

    private static double Mean(int units, int draws, int[] joinsAt, bool byChoice)
    {
        return Walk([], new double?[units]);

        double Walk(List<Draw> made, double?[] labels)
        {
            if (made.Count == draws)
            {
                var tally = new Tally(labels, units);
                made.ForEach(tally.Add);
                return tally.Estimate().Unbiased;
            }

            bool[] Left() => [.. labels.Select((label, unit) => label is null && joinsAt[unit] <= made.Count)];

            // A reviewer who has just seen many birds looks at another day by choice.
            if (byChoice && made is [.., { Unit: { } last }] && Truth[last] > 1000 && Array.IndexOf(Left(), true) is >= 0 and var chosen)
            {
                labels[chosen] = Truth[chosen];
            }

            var proposal = Changing(labels, Left());
            return !Left().Contains(true) ? Walk([.. made, new Draw(null, proposal)], labels) : Enumerable.Range(0, units).Where(unit => Left()[unit]).Sum(unit =>
                proposal.Probabilities[unit] * Walk([.. made, new Draw(unit, proposal)], [.. labels.Select((label, other) => other == unit ? Truth[unit] : label)]));
        }
    }

    [Theory]
    [InlineData(4, 1, false, false)]
    [InlineData(4, 5, true, true)]
    [InlineData(5, 3, true, false)]
    [InlineData(6, 3, false, true)]
    [InlineData(6, 4, true, true)]
    public void The_total_is_unbiased(int units, int draws, bool lateDays, bool byChoice) =>
        Assert.Equal(1, Mean(units, draws, lateDays ? [0, 1, 0, 0, 2, 2] : new int[6], byChoice) / Truth[..units].Sum(), 1e-9);
}
