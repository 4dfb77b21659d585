namespace Roostcount.Measurement.Estimation;

/// <summary>
/// The estimator of single draws (docs/single-draws.md). Stored totals are computed again by it, so its results must not change.
/// It adds draws, in order, into F̂(A) = Σ_{s in A} Σ_τ α_τ(s) Y_τ(s), where Y_τ(s) is f(s) for a unit known before draw τ,
/// and otherwise m_τ(s) + [s = s_τ] (f(s) − m_τ(s)) / q_τ(s). A unit's weights start at the first draw that could pick it.
/// </summary>
/// <param name="labels">
/// f, or null where it is not known. It must hold each drawn unit's label by the time its draw is added.
/// </param>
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
    // The cohort of the units that no draw could pick yet. It is an empty placeholder at the head of the list.
    private const int NotJoined = 0;

    private readonly bool[] _inSubset = [.. Enumerable.Range(0, labels.Count).Select(unit => subset?.Invoke(unit) != false)];

    // Units that joined at the same draw form a cohort. They share their weights, so only their sums are kept.
    private readonly int[] _cohortOf = new int[labels.Count];
    private readonly bool[] _known = new bool[labels.Count];
    private readonly List<Cohort> _cohorts = [new(0)];
    private readonly ConditionalVariance? _conditional =
        variance == VarianceEstimator.Conditional || weighting == Weighting.Inv ? new(population) : null;

    // The estimate before the latest draw, which only the conditional variance needs.
    private double? _previousEstimate;

    public int Draws { get; private set; }

    private IEnumerable<Cohort> JoinedCohorts => _cohorts.Skip(1);

    public void Add(Draw draw)
    {
        if (_conditional is not null && Draws > 0)
        {
            var weights = Weights.Of(weighting, Draws, population, _conditional.Of(_previousEstimate));
            _previousEstimate = JoinedCohorts.Sum(cohort => cohort.Mean(weights));
        }

        var (predicted, modelVariance) = SumOverUnits(draw.Proposal);
        var certain = 0.0;
        for (var index = NotJoined + 1; index < _cohorts.Count; index++)
        {
            var cohort = _cohorts[index];
            var beforeDraw = cohort.Known + predicted[index];
            certain += beforeDraw;
            cohort.Sums.Add(beforeDraw);
            cohort.ModelVariances.Add(modelVariance[index]);
        }

        double? label = null;
        if (draw.Unit is { } unit && _inSubset[unit])
        {
            label = Label(unit);
            _cohorts[_cohortOf[unit]].Sums[^1] += (label.Value - draw.Proposal.M[unit]) / draw.Proposal.Q[unit];
        }

        _conditional?.Add(draw, label, certain);
        Draws++;
    }

    /// <param name="hasJoined">Whether a unit is part of the survey by now, though perhaps too late for these draws.</param>
    public Estimate Estimate(Predicate<int> hasJoined)
    {
        var variances = _conditional?.Of(_previousEstimate);
        var weights = Weights.Of(weighting, Draws, population, variances);

        // What each draw adds to the error. The variance is the sum of their squares.
        var errors = new double[Draws];
        var total = 0.0;
        var modelVariance = 0.0;
        foreach (var cohort in JoinedCohorts)
        {
            var mean = cohort.Mean(weights);
            var weightSum = cohort.WeightSum(weights);
            total += mean;
            for (var index = 0; index < cohort.Sums.Count; index++)
            {
                var draw = cohort.FirstDraw + index;
                var alpha = weights[draw] / weightSum;
                var deviation = variance == VarianceEstimator.Simple ? cohort.Sums[index] - mean : Math.Sqrt(variances![index]);
                errors[draw] += alpha * deviation;
                modelVariance += alpha * alpha * cohort.ModelVariances[index];
            }
        }

        var confirmed = 0.0;
        var unlabelled = 0;
        for (var unit = 0; unit < labels.Count; unit++)
        {
            if (!_inSubset[unit])
            {
                continue;
            }

            if (labels[unit] is { } label)
            {
                confirmed += label;
                if (_cohortOf[unit] == NotJoined)
                {
                    // No draw could pick it, so it is in no cohort's sums.
                    total += label;
                }
            }
            else if (hasJoined(unit))
            {
                unlabelled++;
            }
        }

        return new Estimate(total, confirmed, errors.Sum(error => error * error), modelVariance, Draws, unlabelled);
    }

    /// <summary>
    /// Σ m and Σ v / q for each cohort, after admitting the units that have joined and settling those now known.
    /// </summary>
    private (double[] Predicted, double[] ModelVariance) SumOverUnits(Proposal proposal)
    {
        var q = proposal.Q;
        var m = proposal.M;
        var v = proposal.V;
        var newcomers = _cohorts.Count;
        var predicted = new double[newcomers + 1];
        var modelVariance = new double[newcomers + 1];
        for (var unit = 0; unit < _cohortOf.Length; unit++)
        {
            if (q[unit] > 0)
            {
                if (_cohortOf[unit] == NotJoined)
                {
                    Admit(unit, newcomers);
                }

                var cohort = _cohortOf[unit];
                if (m[unit] + v[unit] != 0 && _inSubset[unit])
                {
                    predicted[cohort] += m[unit];
                    modelVariance[cohort] += v[unit] / q[unit];
                }
            }
            else if (_cohortOf[unit] != NotJoined && !_known[unit])
            {
                var label = _inSubset[unit] ? Label(unit) : (double?)null;
                _known[unit] = true;
                _cohorts[_cohortOf[unit]].Known += label ?? 0;
                _conditional?.Know(unit, label);
            }
        }

        return (predicted, modelVariance);
    }

    private void Admit(int unit, int cohort)
    {
        if (cohort == _cohorts.Count)
        {
            if (_conditional is not null && Draws > 0)
            {
                throw new NotSupportedException(
                    "The conditional variance and the inv weights need every unit to join before the first draw."
                );
            }

            _cohorts.Add(new Cohort(Draws));
        }

        _cohortOf[unit] = cohort;
    }

    private double Label(int unit) =>
        labels[unit] ?? throw new InvalidOperationException($"Unit {unit} left the pool but has no label.");

    private sealed record Cohort(int FirstDraw)
    {
        /// <summary>Σ f over those of its units that are known by now.</summary>
        public double Known { get; set; }

        /// <summary>Σ Y_τ, for each draw since it joined.</summary>
        public List<double> Sums { get; } = [];

        /// <summary>Σ v / q, for each draw since it joined.</summary>
        public List<double> ModelVariances { get; } = [];

        public double WeightSum(double[] weights) => weights.Skip(FirstDraw).Sum();

        public double Mean(double[] weights) =>
            Sums.Select((sum, index) => sum * weights[FirstDraw + index]).Sum() / WeightSum(weights);
    }
}
