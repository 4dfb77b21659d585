using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Planning;

/// <summary>Plans all the draws that are due, and takes the next round of them.</summary>
/// <param name="belief">Doubt, m and v of the units that can be drawn.</param>
internal sealed class RoundPlanner(IReadOnlyList<Round> earlier, RoundWeights weights, Belief belief, DateOnly[]? dates)
{
    // These constants were chosen on simulated surveys of KAPX, KCLE, KGRB and KMKX.

    // A plan of n draws begins with at most min(10, n/3) units that are certain to be needed. They teach the model before any
    // chance is taken, but more of them would only put off the first estimate.
    private const int MostCertainFirst = 10;
    private const int DrawsPerCertainFirst = 3;

    // The variance falls about as this power of the number of draws.
    private const double CarryPower = 3;

    /// <summary>Of the doubt that the last round left, the share that labels by choice have not removed since.</summary>
    public double ShareNotChosen { get; init; } = 1;

    private Round? Last => earlier.Count > 0 ? earlier[^1] : null;

    /// <param name="due">How many draws are still to come, this round's included.</param>
    /// <param name="most">How many units a round may hold.</param>
    /// <param name="happens">Returns true with the probability that it is given.</param>
    public Round Next(int due, int most, Func<double, bool> happens)
    {
        var carry = Last is { EndsPlan: true } ? Carry(due) : 1;

        // A unit whose weight is mostly spent can add little to the error, so it needs less of a chance.
        double[] doubts = [.. belief.Doubts.Select((doubt, unit) => doubt * weights.Left(unit, carry))];
        var sampler = new RoundSampler(doubts, belief, carry);
        return sampler.Next(due, most, MostCertain(Math.Min(due, sampler.Units)), Order(), happens);
    }

    /// <summary>
    /// γ: the weight that a finished plan keeps when more draws follow. It goes by the inverse of the variance. New draws
    /// have only the doubt to deal with that labels by choice have left, and their variance goes as its square.
    /// </summary>
    private double Carry(int more)
    {
        var made = earlier.Sum(round => round.Units.Count);
        return Math.Pow((double)made / (made + more), CarryPower) * ShareNotChosen * ShareNotChosen;
    }

    /// <summary>How many more units may be taken for certain before any chance is.</summary>
    private int MostCertain(int draws)
    {
        // Once a plan has begun to take chances, no label may have a say in the sizes of its rounds.
        if (Last is { IsRandom: true, EndsPlan: false })
        {
            return 0;
        }

        var taken = earlier.Reverse().TakeWhile(round => !round.IsRandom).Sum(round => round.Units.Count);
        return Math.Min(MostCertainFirst, (taken + draws) / DrawsPerCertainFirst) - taken;
    }

    /// <summary>Puts units that are likely to be wrong alike side by side: by time of year, or else by prediction.</summary>
    private IEnumerable<int> Order() =>
        Enumerable
            .Range(0, belief.Predictions.Length)
            .OrderBy(unit => dates is null ? belief.Predictions[unit] : dates[unit].DayOfYear);
}
