using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;

namespace Roostcount.Measurement.Studies;

/// <summary>A station-season's part of a study's sample. docs/studies-method.md has the formulas.</summary>
internal sealed class SeasonSample : ISample
{
    // A season has only a few draws, so the model has more say in its variance than in that of a survey. These shape only the
    // interval, and were chosen on simulated studies of KAPX, KCLE, KGRB and KMKX.
    private const double ModelShare = 0.35;
    private const double SeenShare = 0.6;

    // This share of the model's variance sets the step, the one large unseen count that the interval allows for.
    private const double StepShare = 0.5;

    private readonly SeasonUnits _season;
    private readonly List<Round> _usable;

    // The labels that count. The others are only confirmed.
    private readonly double?[] _labels;
    private readonly ExtraUnits _extra;
    private readonly UnitShares _shares;

    /// <param name="usable">The study's first rounds that are fully labelled, up to the last that has weight.</param>
    /// <param name="drawnLater">Units that a later study drew. Their labels leave this one's estimate as it was.</param>
    public SeasonSample(SeasonUnits season, IReadOnlyList<StudyRound> usable, IEnumerable<int>? drawnLater = null)
    {
        _season = season;
        _usable = [.. season.Rounds.Zip(StudyCarry.AsFarAs(usable), (round, carry) => round with { Carry = carry })];
        var usableDraws = usable.Sum(round => round.Draws);

        // With every counted morning screened, only the others are left to estimate, and that takes no draw.
        UsableDraws = season.Units.Any(season.IsOpen) ? usableDraws : Math.Max(usableDraws, Estimation.Estimate.LeastDrawsForInterval);

        // Labels of later rounds are hidden, so that the order of screening changes nothing.
        _labels = [.. season.Labels];
        List<int> later = [.. season.Rounds.Skip(usable.Count).SelectMany(round => round.Units), .. drawnLater?.Where(WasLeftOpen) ?? []];
        foreach (var unit in later.Except(later.Count > 0 ? UncoveredOnceAllLabelled() : []))
        {
            _labels[unit] = null;
        }

        var drawn = _usable.SelectMany(round => round.Units).ToHashSet();
        var chosen = season.Units.Where(unit => season.Counts[unit] is not null && _labels[unit] is not null && !drawn.Contains(unit));
        var plans = _usable.Where(round => round.IsRandom).Select(round => round.Plan).Where(plan => plan.Q.Any(chance => chance > 0));
        _extra = new([.. plans], drawn, chosen, season.Dates);
        _shares = new(_usable, _labels, _extra, factors: null);
    }

    public int UsableDraws { get; }

    /// <summary>The rounds that count, as they are weighed.</summary>
    public IReadOnlyList<Round> UsableRounds => _usable;

    public IReadOnlySet<int> ExtraUnits => _extra.Units;

    /// <summary>By unit.</summary>
    public DayShare[] Days => field ??= DaysOf(_shares, _labels, factors: null);

    public Estimate Estimate(Predicate<int>? subset = null) => DayShare.Sum(Days, subset).ToEstimate(UsableDraws);

    public Estimate EstimateOf(UnitFactors factors) => DayShare.Sum(DaysOf(factors)).ToEstimate(UsableDraws);

    /// <summary>As <see cref="Days"/>, for a portion of f.</summary>
    public DayShare[] DaysOf(UnitFactors factors)
    {
        var labels = factors.Of(_labels);
        return DaysOf(new(_usable, labels, _extra, factors), labels, factors);
    }

    /// <summary>Whether a unit has a label that is in the estimate, and not only confirmed.</summary>
    public bool Knows(int unit) => _labels[unit] is not null;

    public Guess Expect(int unit) => new(Days[unit].Expected, Days[unit].ModelVariance);

    public bool IsOutside(int unit) =>
        _season.Mornings[unit] > 0
        && _season.Counts[unit] is not null
        && _labels[unit] is null
        && _shares.WeightsTaken[unit] < 1 - RoundWeights.NoWeight;

    /// <summary>Whether the rounds that count could have drawn a unit.</summary>
    public bool Covers(int unit) => _shares.WeightsTaken[unit] > 0;

    /// <summary>
    /// The units that the usable rounds do not cover, if every one has a label; else none. They are then simply added, since no round
    /// may be left to come that would make them count.
    /// </summary>
    private List<int> UncoveredOnceAllLabelled()
    {
        var weights = RoundWeights.Of(_usable, _season.Length).Select(round => round.Weights).ToList();
        var uncovered = _season.Units.Where(unit => weights.Sum(round => round[unit]) < 1 - RoundWeights.NoWeight).ToList();
        return uncovered.Exists(_season.IsOpen) ? [] : uncovered;
    }

    private bool WasLeftOpen(int unit) => _usable.Exists(round => round.Plan.Q[unit] > 0) && !_usable.Exists(round => round.Units.Contains(unit));

    private DayShare[] DaysOf(UnitShares shares, double?[] labels, UnitFactors? factors)
    {
        var confirmed = factors?.Of(_season.Labels) ?? _season.Labels;
        var (predictions, variances) = LatestBelief(factors);
        var days = new DayShare[_season.Length];
        for (var unit = 0; unit < days.Length; unit++)
        {
            var modelled = shares.ModelVariances[unit];
            var isUnlabelled = confirmed[unit] is null && (_season.Counts[unit] is not null || _season.Mornings[unit] == 0);
            days[unit] = new(
                shares.Estimates[unit],
                confirmed[unit] ?? 0,
                SeenShare * shares.SeenVariances[unit] + ModelShare * modelled,
                StepShare * modelled,
                isUnlabelled ? 1 : 0,
                labels[unit] ?? predictions[unit]
            );
            variances[unit] = labels[unit] is null ? variances[unit] : 0;
        }

        var isCounted = _season.Counts.Zip(labels, (count, label) => count is not null || label is not null);
        return _season.Mornings.All(mornings => mornings == 1) ? days : Thinning.Widen(days, _season.Mornings, [.. isCounted], variances);
    }

    /// <summary>m and v of each unit, from the last usable round in which it had a chance.</summary>
    private (double[] Predictions, double[] Variances) LatestBelief(UnitFactors? factors)
    {
        var predictions = new double[_season.Length];
        var variances = new double[_season.Length];
        foreach (var plan in _usable.Select(round => factors?.Of(round.Plan) ?? round.Plan))
        {
            for (var unit = 0; unit < predictions.Length; unit++)
            {
                if (plan.Q[unit] > 0)
                {
                    predictions[unit] = plan.M[unit];
                    variances[unit] = plan.V[unit];
                }
            }
        }

        return (predictions, variances);
    }
}
