using System.Runtime.CompilerServices;

namespace Roostcount.Measurement.Planning;

/// <summary>
/// Each unit has a weight of 1 to share among the rounds. A round's share of what is left is settled before it is drawn, which
/// keeps the total unbiased. The shares make a unit count the same in whichever round of a plan it is drawn.
/// Stored totals are computed again from these weights, so they must not change.
/// </summary>
internal sealed class RoundWeights(int units)
{
    /// <summary>Less weight than this is only rounding.</summary>
    public const double NoWeight = 1e-9;

    // No label has taught the first round, so it takes only this much of its share. Chosen on KAPX, KCLE, KGRB and KMKX.
    private const double FirstRoundTrust = 0.5;

    private readonly double[] _taken = new double[units];
    private int _rounds;

    /// <summary>What a round with that carry would find left of a unit's weight.</summary>
    public double Left(int unit, double carry) => 1 - carry * _taken[unit];

    /// <summary>α: each round's weight for each unit, as if the plan had been to end with these rounds.</summary>
    public static IEnumerable<(Round Round, double[] Weights)> Of(IReadOnlyList<Round> rounds, int units)
    {
        // Going backwards, each portion is made a share of the draws from that round to the last that is given.
        var factors = new double[rounds.Count];
        var laterCarries = new double[rounds.Count];
        var covered = 0.0;
        var carried = 1.0;
        for (var index = rounds.Count - 1; index >= 0; index--)
        {
            var round = rounds[index];
            covered = round.Portion + (1 - round.Portion) * covered;
            factors[index] = round.IsRandom ? round.Portion / covered : 0;
            laterCarries[index] = carried;
            carried *= round.Carry;
        }

        var shared = new RoundWeights(units);
        foreach (var (index, round) in rounds.Index())
        {
            var weights = shared.Take(round with { Portion = factors[index] });
            yield return (round, Array.ConvertAll(weights, weight => weight * laterCarries[index]));
        }
    }

    /// <summary>Gives the next round its share, and returns that by unit.</summary>
    public double[] Take(Round round)
    {
        var trust = _rounds == 0 ? FirstRoundTrust : 1;
        _rounds++;
        var weights = new double[units];
        for (var unit = 0; unit < units; unit++)
        {
            weights[unit] = ShareOfLeft(round.Plan.Q[unit], round.Portion, trust) * Left(unit, round.Carry);
            _taken[unit] = round.Carry * _taken[unit] + weights[unit];
        }

        return weights;
    }

    /// <summary>How much a round takes of the weight that a unit has left, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShareOfLeft(double chance, double portion, double trust)
    {
        if (chance == 0)
        {
            return 0;
        }

        if (portion >= 1)
        {
            return 1;
        }

        // A unit that the plan is certain to draw keeps its weight for the time when it is known.
        return chance >= portion ? 0 : trust * (portion - chance) / (1 - chance);
    }
}
