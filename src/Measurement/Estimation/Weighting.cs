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

    /// <summary>Inverse estimated variances for the first half of the draws. Slightly biased, since it looks at the labels.</summary>
    Inv,
}

/// <summary>How the variance of the total is estimated.</summary>
public enum VarianceEstimator
{
    /// <summary>Σ α_τ² (F̂_τ − F̂)².</summary>
    Simple,

    /// <summary>Σ α_τ² Var̂_τ, each draw's variance being estimated from all later labels. It needs every unit from the first draw.</summary>
    Conditional,
}

internal static class Weights
{
    public static double Lure(int draw, int population)
    {
        var left = Math.Max(population - draw, 0.5);
        return 1 / (left * (left + 1));
    }

    /// <param name="variances">Var̂_τ, which only <see cref="Weighting.Inv"/> needs.</param>
    public static double[] Of(Weighting weighting, int draws, int population, double[]? variances)
    {
        var weights = new double[draws];
        for (var draw = 1; draw <= draws; draw++)
        {
            weights[draw - 1] =
                (weighting == Weighting.Lure ? 1 : Math.Sqrt(draw)) * (weighting == Weighting.Sqrt ? 1 : Lure(draw, population));
        }

        if (weighting == Weighting.Inv && variances!.Where(variance => variance > 0).DefaultIfEmpty().Min() is > 0 and var least)
        {
            var half = (draws + 1) / 2;
            var meeting = least / Math.Max(variances![half - 1], least) / weights[half - 1];
            for (var draw = 0; draw < draws; draw++)
            {
                weights[draw] = draw < half ? least / Math.Max(variances[draw], least) : weights[draw] * meeting;
            }
        }

        return weights;
    }
}
