using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Studies;

/// <summary>One day's share of a study's estimate. Shares of any days add up to the estimate of those days.</summary>
/// <param name="Expected">Its f, or else its m: a steadier figure than its share of F̂, but not an unbiased one.</param>
internal readonly record struct DayShare(
    double Unbiased,
    double Confirmed,
    double Variance,
    double ModelVariance,
    int Unlabelled,
    double Expected
)
{
    public static DayShare operator +(DayShare one, DayShare other) =>
        new(
            one.Unbiased + other.Unbiased,
            one.Confirmed + other.Confirmed,
            one.Variance + other.Variance,
            one.ModelVariance + other.ModelVariance,
            one.Unlabelled + other.Unlabelled,
            one.Expected + other.Expected
        );

    /// <param name="subset">The indexes of those to add up; null for all.</param>
    public static DayShare Sum(IReadOnlyList<DayShare> shares, Predicate<int>? subset = null)
    {
        DayShare sum = default;
        for (var index = 0; index < shares.Count; index++)
        {
            if (subset?.Invoke(index) != false)
            {
                sum += shares[index];
            }
        }

        return sum;
    }

    /// <param name="draws">Those that the whole study's estimate rests on.</param>
    public Estimate ToEstimate(int draws) => new(Unbiased, Confirmed, Variance, ModelVariance, draws, Unlabelled);
}
