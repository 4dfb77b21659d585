using Roostcount.Radar.Volumes;

namespace Roostcount.Tracking.Counting;

/// <summary>A circle's birds under other settings than those in force.</summary>
/// <param name="OtherRule">Null if a tilt that this rule needs is lost, or has not been read.</param>
/// <param name="AwaitsTilt">It has not been read.</param>
internal sealed record VariantBirds(double? OtherRule, double NoCorrelationLimit, double Limit40Dbz, bool AwaitsTilt);

/// <summary>Counts a circle under the settings of the sensitivity analysis, from the sweeps that its own count has in hand.</summary>
internal sealed class VariantCounter(BirdCounter own)
{
    private const double HigherDbz = 40;

    private readonly BirdCounter _otherRule = new(own.Settings with { Rule = own.Settings.Rule == CountingRule.Published ? CountingRule.Interpolated : CountingRule.Published });
    private readonly BirdCounter _unmasked = new(own.Settings with { MaxCorrelation = CountingSettings.NoCorrelationLimit });
    private readonly BirdCounter _higher = new(own.Settings with { MaxDbz = HigherDbz });

    /// <summary>As <see cref="BirdCounter.Request"/>, for both rules.</summary>
    public VolumeRequest Request(IReadOnlyCollection<Circle> circles, IReadOnlyCollection<BirdSweep> inHand)
    {
        var (first, second) = (own.Request(circles, inHand), _otherRule.Request(circles, inHand));
        return first with { ChooseCuts = cuts => first.ChooseCuts!(cuts).Union(second.ChooseCuts!(cuts)) };
    }

    /// <summary>As <see cref="BirdCounter.Prepare"/>, followed by the spare sweeps that only the other rule needs.</summary>
    public IReadOnlyList<BirdSweep> Prepare(Volume volume, IReadOnlyCollection<BirdSweep> inHand)
    {
        var prepared = own.Prepare(volume, inHand);
        var spare = _otherRule.Prepare(volume, [.. prepared, .. inHand]).ExceptBy(prepared.Select(sweep => sweep.Cut), sweep => sweep.Cut);
        return [.. prepared, .. spare.Select(sweep => sweep with { IsSpare = true })];
    }

    /// <summary>Whether either rule lacks one.</summary>
    public bool LacksTiltFor(IReadOnlyList<BirdSweep> sweeps, Circle circle) =>
        own.LacksTiltFor(sweeps, circle) || _otherRule.LacksTiltFor(_otherRule.Rearranged(sweeps), circle);

    /// <param name="hasUnreadCuts">A tilt that the sweeps lack may still be read.</param>
    public VariantBirds Count(IReadOnlyList<BirdSweep> sweeps, Circle circle, bool hasUnreadCuts)
    {
        var rearranged = _otherRule.Rearranged(sweeps);
        var awaitsTilt = hasUnreadCuts && _otherRule.LacksTiltFor(rearranged, circle);
        var byOtherRule = awaitsTilt ? null : _otherRule.CountIfCovered(rearranged, circle);
        return new(byOtherRule, _unmasked.Count(sweeps, circle), _higher.Count(sweeps, circle), awaitsTilt);
    }
}
