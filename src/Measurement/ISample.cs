using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement;

/// <summary>What a sample says of some units' total, whether it is a survey's own or their part of a study's.</summary>
internal interface ISample
{
    /// <summary>How many draws the estimate rests on.</summary>
    int UsableDraws { get; }

    /// <summary>The units that were labelled by choice and count in place of their predictions.</summary>
    IReadOnlySet<int> ExtraUnits { get; }

    /// <summary>The total of f over some units, or over all of them if the subset is null.</summary>
    Estimate Estimate(Predicate<int>? subset = null);

    /// <summary>The total of a portion of each unit's f, from the same draws.</summary>
    Estimate EstimateOf(UnitFactors factors);

    /// <summary>What was last expected of a unit that has no label.</summary>
    Guess Expect(int unit);

    /// <summary>Whether a unit joined too late for the estimate to cover it.</summary>
    bool IsOutside(int unit);
}
