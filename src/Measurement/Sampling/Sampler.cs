using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.PartModel;

namespace Roostcount.Measurement.Sampling;

/// <summary>
/// How q and m are made for each draw. Every sampler gives an unbiased total; a better one gives a narrower interval.
/// </summary>
public sealed class Sampler
{
    // The birds that Hamilton et al. (2025) add to each g, so that a day on which the detector saw nothing keeps a chance.
    internal const double PaperOffsetBirds = 1000;

    private Sampler(Func<DetectorCounts, IProposer> start) => Start = start;

    internal Func<DetectorCounts, IProposer> Start { get; }

    /// <summary>The sampler of Hamilton et al. (2025): q ∝ max(g + offset, floor), and m = 0.</summary>
    /// <param name="offset">The paper uses 1000 for birds and 0 for image tiles.</param>
    /// <param name="floor">The paper uses 1 for image tiles. It or the offset must be positive.</param>
    public static Sampler Active(double offset = PaperOffsetBirds, double floor = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(offset, floor));
        ArgumentOutOfRangeException.ThrowIfZero(offset + floor);
        return Fixed((_, detected) => Math.Max(detected + offset, floor));
    }

    /// <summary>A model that learns from each label predicts m, and q follows how unsure it is.</summary>
    /// <param name="prior">Null for the one that is built in.</param>
    public static Sampler Adaptive(DayPrior? prior = null) =>
        new(counts => new AdaptiveProposer(counts, prior ?? DayPrior.BuiltIn, DayModelUse.SingleDraws));

    /// <summary>
    /// The model of a planned survey: the units' own guesses where they have them, and otherwise the day model.
    /// </summary>
    internal static Sampler Planned(DayPrior? prior) =>
        new(counts => counts.Guesses is null ? DayModel(counts, prior) : new PartProposer(counts, () => DayModel(counts, prior)));

    /// <summary>A sampler that never learns.</summary>
    /// <param name="weight">Gives a positive number from a unit and its g. q is in proportion to it.</param>
    /// <param name="predictsDetector">Whether m is g. Otherwise m is 0.</param>
    internal static Sampler Fixed(Func<int, double, double> weight, bool predictsDetector = false) =>
        new(counts => new FixedProposer(
            [.. counts.Counts.Select((count, unit) => weight(unit, count ?? 0))],
            [.. counts.Counts.Select(count => predictsDetector ? count ?? 0 : 0)]
        ));

    private static AdaptiveProposer DayModel(DetectorCounts counts, DayPrior? prior) =>
        new(counts, prior ?? DayPrior.BuiltIn, DayModelUse.Rounds);

    private sealed class FixedProposer(double[] weights, double[] predictions) : IProposer
    {
        public void Learn(int unit, double label) { }

        public void Propose(ReadOnlySpan<bool> left, Belief into)
        {
            for (var unit = 0; unit < left.Length; unit++)
            {
                into.Doubts[unit] = left[unit] ? weights[unit] : 0;
                into.Predictions[unit] = left[unit] ? predictions[unit] : 0;
                into.Variances[unit] = 0;
            }
        }
    }
}
