namespace Roostcount.Measurement.Sampling;

/// <summary>The paper's proposal: q ∝ g + offset, so that a unit where the detector saw nothing can still be drawn.</summary>
public static class DetectorSampler
{
    public static Proposal Propose(ReadOnlySpan<double> detected, ReadOnlySpan<bool> left, double offset)
    {
        var proposal = new Proposal(detected.Length);
        var sum = 0.0;
        for (var unit = 0; unit < detected.Length; unit++)
        {
            sum += proposal.Q[unit] = left[unit] ? detected[unit] + offset : 0;
        }

        for (var unit = 0; unit < detected.Length && sum > 0; unit++)
        {
            proposal.Q[unit] /= sum;
        }

        return proposal;
    }
}
