namespace Roostcount.Measurement.Estimation;

/// <summary>
/// The conditional variance of Hamilton et al. (2025), with f − m in the place of f. The variance Var̂_τ of draw τ is a
/// lure-weighted mean of V(τ, r), which is what draw r ≥ τ shows of it. V is quadratic in Ĝ_τ, the estimate of what was still
/// unknown at draw τ, so three running sums for each τ make a new label cost O(t).
/// </summary>
internal sealed class ConditionalVariance(int population)
{
    private readonly List<PastDraw> _draws = [];

    /// <summary>Notes that a unit is known from now on. <paramref name="label"/> is null outside the subtotal.</summary>
    public void Know(int unit, double? label) => _draws.ForEach(past => past.Known += past.Term(unit, label));

    /// <summary>Adds the next draw, whose label also bears on the variance of every earlier one.</summary>
    /// <param name="certain">The part of F̂_τ that does not depend on the draw: Σ f over D_τ and Σ m over the rest.</param>
    public void Add(Draw draw, double? label, double certain)
    {
        _draws.Add(new PastDraw([.. draw.Proposal.Q], [.. draw.Proposal.M], certain));
        var weight = Weights.Lure(_draws.Count, population);
        foreach (var past in _draws)
        {
            var sampled = draw.Unit is { } unit ? past.Term(unit, label) * (1 / draw.Proposal.Q[unit]) : default;
            past.Weighted += (past.Known + sampled) * weight;
            past.Weight += weight;
        }
    }

    /// <summary>Var̂_τ for each draw so far.</summary>
    /// <param name="previous">The estimate after t − 1 draws; null at t = 1, where there is no variance.</param>
    public double[] Of(double? previous) =>
        previous is { } estimate ? [.. _draws.Select(past => past.VarianceGiven(estimate))] : new double[_draws.Count];

    private readonly record struct Quadratic(double Constant, double Linear, double Square)
    {
        public static Quadratic operator +(Quadratic a, Quadratic b) =>
            new(a.Constant + b.Constant, a.Linear + b.Linear, a.Square + b.Square);

        public static Quadratic operator *(Quadratic a, double scale) =>
            new(a.Constant * scale, a.Linear * scale, a.Square * scale);

        public double At(double x) => Constant + x * (Linear + x * Square);
    }

    private sealed class PastDraw(double[] q, double[] m, double certain)
    {
        /// <summary>The sum of the terms of the units that have become known since this draw.</summary>
        public Quadratic Known { get; set; }

        /// <summary>The sum of V(τ, r) over the draws r so far, each times its lure weight.</summary>
        public Quadratic Weighted { get; set; }

        /// <summary>The sum of those lure weights.</summary>
        public double Weight { get; set; }

        public double VarianceGiven(double estimate) => Math.Max(0, Weighted.At(estimate - certain) / Weight);

        /// <summary>q (residual / q − Ĝ)², as a polynomial in Ĝ.</summary>
        public Quadratic Term(int unit, double? label)
        {
            var residual = label is null ? 0 : label.Value - m[unit];
            return q[unit] > 0 ? new(residual * residual / q[unit], -2 * residual, q[unit]) : default;
        }
    }
}
