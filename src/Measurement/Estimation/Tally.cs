namespace Roostcount.Measurement.Estimation;

/// <summary>
/// Folds draws, in order, into F̂(A) = Σ_{s in A} Σ_τ α_τ(s) Y_τ(s), where Y_τ(s) is f(s) for a unit known before draw τ,
/// and otherwise m_τ(s) + [s = s_τ] (f(s) − m_τ(s)) / q_τ(s). A unit's weights start at the first draw that could pick it.
/// </summary>
/// <param name="labels">f, or null where it is not known. It must hold each drawn unit's label by the time its draw is added.</param>
/// <param name="population">N, which shapes the weights and must not change.</param>
/// <param name="subset">A; null for every unit.</param>
public sealed class Tally(double?[] labels, int population, Predicate<int>? subset = null)
{
    private readonly bool[] _inSubset = [.. Enumerable.Range(0, labels.Length).Select(unit => subset?.Invoke(unit) != false)];

    // Units that joined at the same draw share their weights, so only their sum of Y is kept. Cohort 0 has not joined.
    private readonly int[] _cohortOf = new int[labels.Length];
    private readonly List<int> _firstDrawOf = [0];
    private readonly List<double[]> _sums = [];

    /// <summary>Whether the unit could have been picked by a draw added so far.</summary>
    public bool Covers(int unit) => _cohortOf[unit] > 0;

    public void Add(Draw draw)
    {
        var (q, m) = (draw.Proposal.Q, draw.Proposal.M);
        var newCohort = _firstDrawOf.Count;
        var sums = new double[newCohort + 1];
        var joined = false;
        for (var unit = 0; unit < labels.Length; unit++)
        {
            if (_inSubset[unit] && q[unit] > 0)
            {
                if (_cohortOf[unit] == 0)
                {
                    (_cohortOf[unit], joined) = (newCohort, true);
                }

                sums[_cohortOf[unit]] += m[unit];
            }
            else if (_cohortOf[unit] > 0)
            {
                sums[_cohortOf[unit]] += Label(unit);
            }
        }

        if (draw.Unit is { } drawn && _inSubset[drawn])
        {
            sums[_cohortOf[drawn]] += (Label(drawn) - m[drawn]) / q[drawn];
        }

        if (joined)
        {
            _firstDrawOf.Add(_sums.Count);
        }

        _sums.Add(sums);
    }

    public Estimate Estimate()
    {
        var weights = Enumerable.Range(1, _sums.Count).Select(Weight).ToArray();
        var steps = new double[_sums.Count];
        double total = 0, confirmed = 0;
        for (var cohort = 1; cohort < _firstDrawOf.Count; cohort++)
        {
            var draws = Enumerable.Range(_firstDrawOf[cohort], _sums.Count - _firstDrawOf[cohort]).ToList();
            var scale = draws.Sum(draw => weights[draw]);
            var mean = draws.Sum(draw => weights[draw] * _sums[draw][cohort]) / scale;
            draws.ForEach(draw => steps[draw] += weights[draw] / scale * (_sums[draw][cohort] - mean));
            total += mean;
        }

        var exact = true;
        for (var unit = 0; unit < labels.Length; unit++)
        {
            if (_inSubset[unit])
            {
                confirmed += labels[unit] ?? 0;
                total += Covers(unit) ? 0 : labels[unit] ?? 0;
                exact &= labels[unit] is not null || !Covers(unit);
            }
        }

        return new Estimate(total, confirmed, steps.Sum(step => step * step), _sums.Count, exact);
    }

    private double Weight(int draw)
    {
        var left = Math.Max(population - draw, 0.5);
        return Math.Sqrt(draw) / (left * (left + 1));
    }

    private double Label(int unit) => labels[unit] ?? throw new InvalidOperationException($"Unit {unit} left the pool but has no label.");
}
