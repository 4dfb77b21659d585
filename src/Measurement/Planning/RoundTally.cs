using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Planning;

/// <summary>
/// A planned survey's estimate and its variance, from rounds that are fully labelled. docs/method.md has the formulas.
/// </summary>
/// <remarks>
/// The constants shape only the interval, never the total. None comes from theory. They were chosen for coverage on simulated
/// surveys of KAPX, KCLE, KGRB and KMKX; those for large samples and useless detectors, after seeing KBUF, KDLH and KIWX too.
/// </remarks>
internal sealed class RoundTally
{
    // The variance S is this share of what the drawn units show, plus a share c of what the model expected.
    private const double SeenShare = 0.6;

    // c is the number of random draws over 400, kept within these bounds. It rises in a large sample, where what is left is
    // mostly long shots that a sample seldom shows.
    private const double DrawsPerModelShare = 400;
    private const double LeastModelShare = 0.1;
    private const double MostModelShare = 0.25;

    // The squared step x² holds this share of the mean f² of the drawn units that had a count.
    private const double UsualCountShare = 0.5;

    // If only k drawn units had a count, they say little of how large one can be. So x² also holds 2000 / (k + 1)⁴ times the mean
    // squared error of the predictions: 125 times for k = 1, and 0.2 times for k = 9.
    private const double FewCountsFactor = 2000;
    private const double FewCountsPower = 4;

    // Those errors may be of clutter that the model has since learned, so that term is at most this share of the v that is left.
    private const double MostShareOfOpenVariance = 0.1;

    // The step stays whole until a fifth of the units are labelled, which is about the usual budget of 30 days in 153.
    private const double ShareLeftFactor = 1.25;

    private readonly double?[] _labels;
    private readonly Round? _last;

    private readonly UnitShares _shares;

    // v of the units without a label, by which a subtotal gets its share of the step.
    private readonly double[] _openVariances;
    private readonly double _modelShare;
    private readonly double _stepSquared;
    private readonly int _draws;

    /// <param name="labels">f, or null where it is not known.</param>
    /// <param name="factors">If given, the tally is of a portion of f, and the labels must be those of that portion.</param>
    public RoundTally(List<Round> usable, double?[] labels, ExtraUnits extra, UnitFactors? factors)
    {
        var rounds = factors is null ? usable : usable.ConvertAll(round => round with { Plan = factors.Of(round.Plan) });
        _labels = labels;
        _last = rounds.Count > 0 ? rounds[^1] : null;
        _draws = rounds.Sum(round => round.Units.Count);
        _openVariances = [.. labels.Select((label, unit) => label is null && _last is not null ? _last.Plan.V[unit] : 0)];
        _shares = new(usable, labels, extra, factors);

        var drawn = InformativeDraws(rounds);
        _modelShare = ModelShare(drawn.Count(unit => unit.IsRandom));
        if (drawn.Count > 0)
        {
            var unlabelled = _openVariances.Count(variance => variance > 0);
            _stepSquared = StepSquared(drawn, _openVariances.Sum()) * ShareLeft(unlabelled, drawn.Count + extra.Count);
        }
    }

    /// <summary>How much of the squared step remains: 1 up to the usual budget, and 0 once every unit is labelled.</summary>
    public static double ShareLeft(int unlabelled, int labelled) =>
        Math.Min(1, ShareLeftFactor * unlabelled / (unlabelled + labelled));

    /// <summary>Whether a unit has a label that counts.</summary>
    public bool Knows(int unit) => _labels[unit] is not null;

    /// <summary>Whether the last round could have picked a unit.</summary>
    public bool Covers(int unit) => _last?.Plan.Q[unit] > 0;

    /// <summary>The estimate for some units.</summary>
    /// <param name="confirmed">The sum of their labels.</param>
    /// <param name="unlabelled">How many of them have joined and have no label.</param>
    public Estimate Of(IEnumerable<int> units, double confirmed, int unlabelled)
    {
        var total = 0.0;
        var seen = 0.0;
        var modelled = 0.0;
        var open = 0.0;
        foreach (var unit in units)
        {
            total += _shares.Estimates[unit];
            seen += _shares.SeenVariances[unit];
            modelled += _shares.ModelVariances[unit];
            open += _openVariances[unit];
        }

        // A part of the season may hold the whole of a missed roost, so its step shrinks more slowly than its share of v.
        var openShare = open > 0 ? Math.Min(1, open / _openVariances.Sum()) : 0;
        var stepSquared = _stepSquared * Math.Sqrt(openShare);
        var variance = SeenShare * seen + _modelShare * modelled;
        return new(total, confirmed, variance, Estimate.ModelVarianceFor(stepSquared), _draws, unlabelled);
    }

    /// <summary>c: how much of the variance that the model expected goes into S.</summary>
    private static double ModelShare(int randomDraws)
    {
        // A few draws say little of their own variance, so the model then counts for at least one of them.
        var draws = Math.Max(1, randomDraws);
        return Math.Max(1.0 / draws, Math.Clamp(draws / DrawsPerModelShare, LeastModelShare, MostModelShare));
    }

    /// <summary>
    /// x²: allows for one more day like the drawn ones that had a count, and for far more where hardly any had.
    /// </summary>
    /// <param name="openVariance">The sum of v over the units without a label.</param>
    private static double StepSquared(List<DrawnUnit> drawn, double openVariance)
    {
        var withCount = drawn.FindAll(unit => unit.Label > 0);
        var usualSquare = withCount.Sum(unit => unit.Label * unit.Label) / Math.Max(withCount.Count, 1);

        // The largest error is left out, or one storm that the detector took for birds would set the scale.
        var squaredError = drawn
            .Select(unit => Math.Pow(unit.Label - unit.Predicted, 2))
            .OrderDescending()
            .Skip(drawn.Count > 1 ? 1 : 0)
            .Average();
        var forFewCounts = FewCountsFactor * squaredError / Math.Pow(withCount.Count + 1, FewCountsPower);
        return UsualCountShare * usualSquare + Math.Min(forFewCounts, MostShareOfOpenVariance * openVariance);
    }

    /// <summary>
    /// Leaves out the draws with no variance. Those fell on a unit that has left, and say nothing of the others.
    /// </summary>
    private List<DrawnUnit> InformativeDraws(IReadOnlyList<Round> rounds)
    {
        List<DrawnUnit> drawn = [];
        foreach (var round in rounds)
        {
            foreach (var unit in round.Units.Where(unit => round.Plan.V[unit] > 0))
            {
                drawn.Add(new(_labels[unit]!.Value, round.Plan.M[unit], round.IsRandom));
            }
        }

        return drawn;
    }

    private readonly record struct DrawnUnit(double Label, double Predicted, bool IsRandom);
}
