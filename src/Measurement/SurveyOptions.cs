using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement;

/// <summary>The choices of a survey of single draws. They are made once, before the first draw.</summary>
public sealed record SurveyOptions
{
    /// <summary>How the draws are weighted against one another.</summary>
    public Weighting Weighting { get; init; } = Weighting.Comb;

    /// <summary>How the variance is estimated.</summary>
    public VarianceEstimator Variance { get; init; } = VarianceEstimator.Simple;

    /// <summary>N, for a survey that is being restored. By default it is the units not labelled before the first draw.</summary>
    public int? Population { get; init; }

    /// <summary>
    /// If given, units from this number on belong to other surveys: their labels teach the model, but they are never drawn or
    /// totalled.
    /// </summary>
    public int? OwnUnits { get; init; }

    /// <summary>False saves memory by reusing one proposal, at the price of subtotals, corrections and waiting draws.</summary>
    internal bool KeepsProposals { get; init; } = true;
}
