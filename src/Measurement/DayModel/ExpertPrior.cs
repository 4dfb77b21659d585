namespace Roostcount.Measurement.DayModel;

/// <summary>What one expert of the day model believes before any label. Its properties are the keys of a prior's JSON.</summary>
/// <param name="Presence">For the logit of P(f &gt; 0).</param>
/// <param name="Size">For the log of E(f | f &gt; 0) over the scale.</param>
/// <param name="LogShape">Weights, by feature, of the log of the gamma shape of a positive f.</param>
internal sealed record ExpertPrior(FieldPrior Presence, FieldPrior Size, double[] LogShape)
{
    // The weights are logs and logits, so a file with one this large is damaged.
    private const double LargestValue = 100;

    /// <summary>For a detector that is nearly right, which the radar tables never are. Set by reasoning, not fitted.</summary>
    public static ExpertPrior Trusting { get; } =
        new(
            Presence: FieldPrior.WithoutCurves(
                means: ByFeature((Feature.Constant, 3.5), (Feature.Unseen, -5), (Feature.Doubted, -2), (Feature.Size, 1)),
                spreads: ByFeature((Feature.Constant, 1), (Feature.Unseen, 1.5), (Feature.Size, 0.5))
            ),
            Size: FieldPrior.WithoutCurves(
                means: ByFeature((Feature.Size, 1), (Feature.Unseen, -1.5)),
                spreads: ByFeature((Feature.Constant, 0.5), (Feature.Size, 0.1), (Feature.Unseen, 0.7))
            ),
            LogShape: ByFeature((Feature.Constant, 2.5), (Feature.Unseen, -2), (Feature.Size, 0.7))
        );

    /// <summary>For a detector that says nothing, so that only the time of year can be learned. Not fitted either.</summary>
    public static ExpertPrior Sceptical { get; } =
        new(
            Presence: new(
                Means: ByFeature((Feature.Constant, -2)),
                Spreads: ByFeature((Feature.Constant, 0.7)),
                YearSpread: 1.5,
                YearDays: 20,
                DateSpread: 0,
                DateDays: 1
            ),
            Size: new(
                Means: ByFeature(),
                Spreads: ByFeature((Feature.Constant, 0.8)),
                YearSpread: 0.6,
                YearDays: 20,
                DateSpread: 0,
                DateDays: 1
            ),
            LogShape: ByFeature()
        );

    /// <summary>Whether it has a value for every feature, and none out of range.</summary>
    internal bool IsSound => IsSoundByFeature(LogShape) && IsSoundField(Presence) && IsSoundField(Size);

    /// <summary>An array by feature, with 0 for each that is not given.</summary>
    public static double[] ByFeature(params (Feature Feature, double Value)[] values) =>
        [.. Enum.GetValues<Feature>().Select(feature => values.FirstOrDefault(value => value.Feature == feature).Value)];

    private static bool IsInRange(double value) => Math.Abs(value) < LargestValue;

    private static bool IsSoundByFeature(double[] values) => values.Length == UnitFeatures.Count && values.All(IsInRange);

    private static bool IsSoundField(FieldPrior prior) =>
        IsSoundByFeature(prior.Means)
        && IsSoundByFeature(prior.Spreads)
        && IsInRange(prior.YearSpread)
        && IsInRange(prior.DateSpread)
        && prior.YearDays > 0
        && prior.DateDays > 0;
}
