namespace Roostcount.Measurement.Estimation;

/// <summary>
/// Var̂_τ: the lure-weighted mean over r ≥ τ of V(τ, r), with f − m in the place of f. V is quadratic in Ĝ_τ,
/// so three running sums for each τ make a new label cost O(t).
/// </summary>
internal sealed class ConditionalVariance(int population)
{
    private readonly List<Past> _draws = [];

    /// <summary>A unit has entered D. <paramref name="label"/> is null outside the subtotal.</summary>
    public void Know(int unit, double? label) => _draws.ForEach(past => past.Known += past.Term(unit, label));

    /// <param name="certain">The part of F̂_τ that does not depend on the draw: Σ f over D_τ and Σ m over the rest.</param>
    public void Add(Draw draw, double? label, double certain)
    {
        _draws.Add(new Past([.. draw.Proposal.Q], [.. draw.Proposal.M], certain));
        var weight = Weights.Lure(_draws.Count, population);
        foreach (var past in _draws)
        {
            var sampled = draw.Unit is { } unit ? past.Term(unit, label) * (1 / draw.Proposal.Q[unit]) : default;
            past.Weighted += (past.Known + sampled) * weight;
            past.Weight += weight;
        }
    }

    /// <param name="previous">The estimate after t − 1 draws; null at t = 1, where there is no variance.</param>
    public double[] Of(double? previous) =>
        [
            .. _draws.Select(past =>
                previous is null ? 0 : Math.Max(0, past.Weighted.At(previous.Value - past.Certain) / past.Weight)
            ),
        ];

    private readonly record struct Quadratic(double Constant, double Linear, double Square)
    {
        public static Quadratic operator +(Quadratic a, Quadratic b) =>
            new(a.Constant + b.Constant, a.Linear + b.Linear, a.Square + b.Square);

        public static Quadratic operator *(Quadratic a, double scale) =>
            new(a.Constant * scale, a.Linear * scale, a.Square * scale);

        public double At(double x) => Constant + x * (Linear + x * Square);
    }

    private sealed class Past(double[] q, double[] m, double certain)
    {
        public double Certain => certain;

        public Quadratic Known { get; set; }

        public Quadratic Weighted { get; set; }

        public double Weight { get; set; }

        /// <summary>q (residual / q − Ĝ)², as a polynomial in Ĝ.</summary>
        public Quadratic Term(int unit, double? label) =>
            (label - m[unit] ?? 0) is var residual && q[unit] > 0
                ? new(residual * residual / q[unit], -2 * residual, q[unit])
                : default;
    }
}
