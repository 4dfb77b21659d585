using MathNet.Numerics.Distributions;

namespace Roostcount.Measurement.Estimation;

public readonly record struct Interval(double Lower, double Upper);

/// <summary>An estimated total.</summary>
/// <param name="Unbiased">F̂ as the formula gives it, which may fall below what is confirmed.</param>
/// <param name="Confirmed">The sum of the labels.</param>
/// <param name="Draws">How many draws it rests on.</param>
/// <param name="IsExact">Every unit that it covers is labelled.</param>
public sealed record Estimate(double Unbiased, double Confirmed, double Variance, int Draws, bool IsExact)
{
    /// <summary>With fewer draws, the variance is too uncertain to give an interval.</summary>
    public const int LeastDrawsForInterval = 5;

    /// <summary>The figure to show: never below what is confirmed.</summary>
    public double Total => IsExact ? Confirmed : Math.Max(Unbiased, Confirmed);

    public Interval? IntervalAt(double confidence)
    {
        if (IsExact || Draws < LeastDrawsForInterval)
        {
            return IsExact ? new Interval(Confirmed, Confirmed) : null;
        }

        var reach = Normal.InvCDF(0, 1, (1 + confidence) / 2) * Math.Sqrt(Variance);
        return new Interval(Math.Max(Unbiased - reach, Confirmed), Math.Max(Unbiased + reach, Confirmed));
    }
}
