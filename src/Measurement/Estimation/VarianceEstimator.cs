namespace Roostcount.Measurement.Estimation;

/// <summary>How the variance of the total is estimated.</summary>
public enum VarianceEstimator
{
    /// <summary>Σ α_τ² (F̂_τ − F̂)².</summary>
    Simple,

    /// <summary>
    /// Σ α_τ² Var̂_τ, each draw's variance being estimated from all later labels. It needs every unit from the first draw.
    /// </summary>
    Conditional,
}
