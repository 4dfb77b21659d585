namespace Roostcount.Measurement.Findings;

/// <summary>The unit by whose end some share of the total had passed. The ends are null without an interval.</summary>
internal readonly record struct Passage(int Unit, int? Earliest, int? Latest)
{
    /// <summary>
    /// The ends are rounded to whole days, so where several intervals are combined, each end that is not exact reaches half a day
    /// further. This was added after seeing that the trend of the middle date covered too seldom, on all seven stations.
    /// </summary>
    public const double Rounding = 0.5;
}
