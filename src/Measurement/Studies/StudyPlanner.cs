using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Studies;

/// <summary>
/// Draws a study's next round from all its station-days at once. The rounds and their weights are those of a planned survey, so the
/// total of any set of the days is unbiased. How many draws follow depends on no count.
/// </summary>
/// <param name="earlier">All of them labelled.</param>
/// <param name="budget">The draws that the study is to have in all.</param>
internal sealed class StudyPlanner(IReadOnlyList<SeasonUnits> seasons, IReadOnlyList<StudyRound> earlier, int budget)
{
    // Each round stores three numbers for every day. More rounds than this taught the model little more.
    // An unfinished rise of the budget is weighed by it, so it must not change.
    public const int RoundsInPlan = 6;

    // At most one in so many of a plan's draws is taken for certain before any chance is.
    private const int DrawsPerCertainFirst = 3;

    private readonly int _made = earlier.Sum(round => round.Draws);
    private readonly RoundWeights[] _weights = [.. seasons.Select(WeightsOf)];

    private bool IsPlanFinished => earlier is [.., { EndsPlan: true }];

    /// <summary>How many draws are still to come.</summary>
    public int DrawsDue()
    {
        var ofBudget = budget - _made;
        var ofPlan = earlier is [.., var last] ? last.DrawsLeft : 0;
        var late = LateUnits();
        var planned = Math.Max(ofBudget, ofPlan);
        var due = planned > 0 ? planned : Math.Max(DrawsFor(late), Estimate.LeastDrawsForInterval);

        // Only a raised budget frees weight of the units that the finished plans cover.
        var isRaised = IsPlanFinished && ofBudget > 0;
        return Math.Min(due, isRaised ? seasons.Sum(season => season.Units.Count(season.IsOpen)) : late);
    }

    /// <summary>The next round, and the same cut down to each season. Some draws must be due.</summary>
    /// <param name="beliefs">One for each season.</param>
    /// <param name="leastRound">A round holds at least so many units, if that many are due.</param>
    /// <param name="happens">Returns true with the probability that it is given.</param>
    public (StudyRound Round, Round[] BySeason) Next(Belief[] beliefs, StudyAim aim, int leastRound, Func<double, bool> happens)
    {
        var due = DrawsDue();
        var carry = IsPlanFinished ? Carry(due) : 1;
        var firsts = FirstUnits();
        var sampler = Sampler(beliefs, StudyDoubts.Of(seasons, beliefs, aim), firsts, carry);
        var inPlan = earlier.Reverse().TakeWhile(round => !round.EndsPlan).Sum(round => round.Draws);
        var most = Math.Max(leastRound, (int)Math.Ceiling((double)(inPlan + due) / RoundsInPlan));
        var mostCertain = inPlan == 0 ? due / DrawsPerCertainFirst : 0;

        // In this order the sample is spread over the years first, and within them over the stations and dates.
        var order = seasons
            .Index()
            .OrderBy(season => season.Item.Year)
            .SelectMany(season => Enumerable.Range(firsts[season.Index], season.Item.Length));
        var round = sampler.Next(due, most, mostCertain, order, happens);
        return (
            new(round.Units.Count, round.Portion, round.Carry, round.DrawsLeftInPlan),
            [.. seasons.Select((season, index) => Cut(round, firsts[index], season.Length))]
        );
    }

    private static RoundWeights WeightsOf(SeasonUnits season)
    {
        var weights = new RoundWeights(season.Length);
        foreach (var round in season.Rounds)
        {
            weights.Take(round);
        }

        return weights;
    }

    private static Round Cut(Round round, int first, int count)
    {
        var range = first..(first + count);
        var plan = round.Plan;
        var units = round.Units.Select(unit => unit - first).Where(unit => unit >= 0 && unit < count);
        return round with { Units = [.. units], Plan = new(plan.Q[range], plan.M[range], plan.V[range]) };
    }

    /// <summary>The open units that the finished plans do not cover: they joined since, or lost their labels.</summary>
    private int LateUnits() =>
        seasons.Zip(_weights, (season, weights) => season.Units.Count(unit => season.IsOpen(unit) && weights.Left(unit, 1) > RoundWeights.NoWeight)).Sum();

    /// <summary>As many draws as would sample the late units like the others.</summary>
    private int DrawsFor(int late)
    {
        var joined = seasons.Sum(season => season.Units.Count(unit => season.Mornings[unit] > 0 && season.Counts[unit] is not null));
        return (int)Math.Min(budget, (double)_made * late / Math.Max(1, joined - late));
    }

    /// <summary>γ: the weight that the finished plans keep. They keep all of it if the new draws are only for late units.</summary>
    private double Carry(int due)
    {
        var late = LateUnits();
        var forOthers = budget > _made ? due - Math.Min(late, DrawsFor(late)) : 0;
        return forOthers > 0 ? StudyCarry.Of(_made, forOthers) : 1;
    }

    /// <summary>Where each season starts when all are laid end to end. The last number is where they end.</summary>
    private int[] FirstUnits()
    {
        var firsts = new int[seasons.Count + 1];
        foreach (var (index, season) in seasons.Index())
        {
            firsts[index + 1] = firsts[index] + season.Length;
        }

        return firsts;
    }

    private RoundSampler Sampler(Belief[] beliefs, double[][] doubts, int[] firsts, double carry)
    {
        var all = new Belief(firsts[^1]);
        foreach (var (index, season) in seasons.Index())
        {
            foreach (var unit in season.Units)
            {
                // A unit whose weight is mostly spent can add little to the error, so it needs less of a chance.
                var left = _weights[index].Left(unit, carry);
                if (season.IsOpen(unit) && left > RoundWeights.NoWeight)
                {
                    all.Doubts[firsts[index] + unit] = doubts[index][unit] * left;
                    all.Predictions[firsts[index] + unit] = beliefs[index].Predictions[unit];
                    all.Variances[firsts[index] + unit] = beliefs[index].Variances[unit];
                }
            }
        }

        return new(all.Doubts, all, carry);
    }
}
