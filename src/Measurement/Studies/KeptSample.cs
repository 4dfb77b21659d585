using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Studies;

/// <summary>A survey's own sample, after a study has labelled more of its units. Those labels are confirmed, and move no estimate.</summary>
/// <param name="own">Does not have those labels.</param>
/// <param name="laterLabels">By unit; null for all others.</param>
internal sealed class KeptSample(ISample own, double?[] laterLabels) : ISample
{
    public int UsableDraws => own.UsableDraws;

    public IReadOnlySet<int> ExtraUnits => own.ExtraUnits;

    public Estimate Estimate(Predicate<int>? subset = null) =>
        Confirming(own.Estimate(subset), laterLabels.Where((_, unit) => subset?.Invoke(unit) != false));

    public Estimate EstimateOf(UnitFactors factors) => Confirming(own.EstimateOf(factors), factors.Of(laterLabels));

    public Guess Expect(int unit) => own.Expect(unit);

    public bool IsOutside(int unit) => own.IsOutside(unit);

    private static Estimate Confirming(Estimate estimate, IEnumerable<double?> labels)
    {
        var birds = labels.Sum() ?? 0;
        var confirmed = estimate.Confirmed + birds;
        return estimate with
        {
            Confirmed = confirmed,
            Unlabelled = Math.Max(0, estimate.Unlabelled - labels.Count(label => label is not null)),

            // No round of its own will follow, so an estimate that the labels have passed must keep an interval.
            ConfirmedEarly = confirmed > estimate.Unbiased ? 0 : estimate.ConfirmedEarly + birds,
        };
    }
}
