namespace Roostcount.Measurement.Estimation;

/// <summary>
/// Folds draws, in order, into F̂(A) = Σ_{s in A} Σ_τ α_τ(s) Y_τ(s), where Y_τ(s) is f(s) for a unit known before draw τ,
/// and otherwise m_τ(s) + [s = s_τ] (f(s) − m_τ(s)) / q_τ(s). A unit's weights start at the first draw that could pick it.
/// </summary>
/// <param name="labels">f, or null where it is not known. It must hold each drawn unit's label by the time its draw is added.</param>
/// <param name="population">N.</param>
/// <param name="subset">A; null for every unit.</param>
internal sealed class Tally(
    ArraySegment<double?> labels,
    int population,
    Weighting weighting,
    VarianceEstimator variance,
    Predicate<int>? subset
)
{
    private readonly bool[] _inSubset = [.. Enumerable.Range(0, labels.Count).Select(unit => subset?.Invoke(unit) != false)];

    // Units that joined at the same draw share their weights, so only their sums are kept. Cohort 0 has not joined.
    private readonly int[] _cohortOf = new int[labels.Count];
    private readonly bool[] _known = new bool[labels.Count];
    private readonly List<Cohort> _cohorts = [new(0)];
    private readonly ConditionalVariance? _conditional =
        variance == VarianceEstimator.Conditional || weighting == Weighting.Inv ? new(population) : null;
    private double? _previous;

    public int Draws { get; private set; }

    public void Add(Draw draw)
    {
        if (_conditional is not null && Draws > 0)
        {
            var weights = Weights.Of(weighting, Draws, population, _conditional.Of(_previous));
            _previous = _cohorts.Skip(1).Sum(cohort => cohort.Mean(weights));
        }

        var (predicted, spread) = SumOverUnits(draw.Proposal);
        var certain = 0.0;
        for (var index = 1; index < _cohorts.Count; index++)
        {
            certain += _cohorts[index].Known + predicted[index];
            _cohorts[index].Sums.Add(_cohorts[index].Known + predicted[index]);
            _cohorts[index].Spreads.Add(spread[index]);
        }

        var label = draw.Unit is { } drawn && _inSubset[drawn] ? Label(drawn) : (double?)null;
        if (label is not null && draw.Unit is { } unit)
        {
            _cohorts[_cohortOf[unit]].Sums[^1] += (label.Value - draw.Proposal.M[unit]) / draw.Proposal.Q[unit];
        }

        _conditional?.Add(draw, label, certain);
        Draws++;
    }

    /// <param name="hasJoined">Whether a unit is part of the survey by now, though perhaps too late for these draws.</param>
    public Estimate Estimate(Predicate<int> hasJoined)
    {
        var variances = _conditional?.Of(_previous);
        var weights = Weights.Of(weighting, Draws, population, variances);
        var steps = new double[Draws];
        double total = 0,
            confirmed = 0,
            modelled = 0;
        foreach (var cohort in _cohorts.Skip(1))
        {
            var (mean, scale) = (cohort.Mean(weights), cohort.Scale(weights));
            total += mean;
            for (var index = 0; index < cohort.Sums.Count; index++)
            {
                var alpha = weights[cohort.FirstDraw + index] / scale;
                steps[cohort.FirstDraw + index] +=
                    alpha * (variance == VarianceEstimator.Simple ? cohort.Sums[index] - mean : Math.Sqrt(variances![index]));
                modelled += alpha * alpha * cohort.Spreads[index];
            }
        }

        var unlabelled = 0;
        for (var unit = 0; unit < labels.Count; unit++)
        {
            if (_inSubset[unit])
            {
                confirmed += labels[unit] ?? 0;
                total += _cohortOf[unit] > 0 ? 0 : labels[unit] ?? 0;
                unlabelled += labels[unit] is null && hasJoined(unit) ? 1 : 0;
            }
        }

        return new Estimate(total, confirmed, steps.Sum(step => step * step), modelled, Draws, unlabelled);
    }

    /// <summary>Σ m and Σ v / q for each cohort, after admitting the units that have joined and settling those now known.</summary>
    private (double[] Predicted, double[] Spread) SumOverUnits(Proposal proposal)
    {
        var (q, m, v) = (proposal.Q, proposal.M, proposal.V);
        var newcomers = _cohorts.Count;
        var (predicted, spread) = (new double[newcomers + 1], new double[newcomers + 1]);
        for (var unit = 0; unit < _cohortOf.Length; unit++)
        {
            if (q[unit] > 0)
            {
                var cohort = _cohortOf[unit] > 0 ? _cohortOf[unit] : Admit(unit, newcomers);
                if (m[unit] + v[unit] != 0 && _inSubset[unit])
                {
                    predicted[cohort] += m[unit];
                    spread[cohort] += v[unit] / q[unit];
                }
            }
            else if (_cohortOf[unit] > 0 && !_known[unit])
            {
                var label = _inSubset[unit] ? Label(unit) : (double?)null;
                _known[unit] = true;
                _cohorts[_cohortOf[unit]].Known += label ?? 0;
                _conditional?.Know(unit, label);
            }
        }

        return (predicted, spread);
    }

    private int Admit(int unit, int cohort)
    {
        if (cohort == _cohorts.Count)
        {
            _cohorts.Add(
                _conditional is null || Draws == 0
                    ? new Cohort(Draws)
                    : throw new NotSupportedException(
                        "The conditional variance and the inv weights need every unit to join before the first draw."
                    )
            );
        }

        return _cohortOf[unit] = cohort;
    }

    private double Label(int unit) =>
        labels[unit] ?? throw new InvalidOperationException($"Unit {unit} left the pool but has no label.");

    private sealed record Cohort(int FirstDraw)
    {
        /// <summary>Σ f over its units in D.</summary>
        public double Known { get; set; }

        /// <summary>Σ Y_τ, for each draw since it joined.</summary>
        public List<double> Sums { get; } = [];

        public List<double> Spreads { get; } = [];

        public double Scale(double[] weights) => weights.Skip(FirstDraw).Sum();

        public double Mean(double[] weights) =>
            Sums.Select((sum, index) => sum * weights[FirstDraw + index]).Sum() / Scale(weights);
    }
}
