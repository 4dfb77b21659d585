using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Planning;

/// <summary>Shares the draws that are due among the units by their doubt, and takes one round of them.</summary>
/// <param name="doubts">Positive for each unit that can be drawn, and 0 for the others.</param>
/// <param name="belief">Gives m and v.</param>
internal sealed class RoundSampler(double[] doubts, Belief belief, double carry)
{
    /// <summary>How many units can be drawn.</summary>
    public int Units { get; } = doubts.Count(doubt => doubt > 0);

    /// <param name="due">How many draws are still to come, this round's included.</param>
    /// <param name="most">How many units a round may hold.</param>
    /// <param name="mostCertain">If above 0, the round takes up to so many of the units that are certain to be needed, and no others.</param>
    /// <param name="order">The sample is spread along it.</param>
    /// <param name="happens">Returns true with the probability that it is given.</param>
    public Round Next(int due, int most, int mostCertain, IEnumerable<int> order, Func<double, bool> happens)
    {
        var draws = Math.Min(due, Units);
        var planChances = new Inclusion(doubts).For(draws);
        var certain = Enumerable
            .Range(0, planChances.Length)
            .Where(unit => planChances[unit] >= 1)
            .OrderByDescending(unit => doubts[unit])
            .Take(draws > most ? Math.Min(most, mostCertain) : 0)
            .ToList();
        if (certain.Count > 0)
        {
            return new(certain, PlanWith(planChances), Portion: 0, carry);
        }

        // The draws are shared as evenly as can be among the fewest rounds that hold them.
        var rounds = Math.Ceiling((double)draws / most);
        var portion = Math.Ceiling(draws / rounds) / draws;
        var roundChances = Array.ConvertAll(planChances, chance => chance * portion);
        return new(PivotalSampling.Draw(order, roundChances, happens), PlanWith(roundChances), portion, carry);
    }

    private Proposal PlanWith(double[] chances) => new(chances, belief.Predictions, belief.Variances);
}
