namespace Roostcount.Measurement.Sampling;

/// <summary>A model of f for one set of detector counts, which learns from labels one at a time.</summary>
internal interface IProposer
{
    /// <summary>Takes a unit's f into account. It cannot be taken back, so a corrected label needs a new model.</summary>
    void Learn(int unit, double label);

    /// <summary>Fills in doubt, m and v for the units that are left, and 0 for the others.</summary>
    void Propose(ReadOnlySpan<bool> left, Belief into);
}
