namespace Roostcount.Measurement.Estimation;

/// <summary>w_τ, the weight of draw τ.</summary>
public enum Weighting
{
    /// <summary>√τ: later draws have a better detector.</summary>
    Sqrt,

    /// <summary>1 / ((N − τ)(N − τ + 1)): later draws have fewer units left.</summary>
    Lure,

    /// <summary>The product of <see cref="Sqrt"/> and <see cref="Lure"/>.</summary>
    Comb,

    /// <summary>
    /// Inverse estimated variances for the first half of the draws. Slightly biased, since it looks at the labels.
    /// </summary>
    Inv,
}
