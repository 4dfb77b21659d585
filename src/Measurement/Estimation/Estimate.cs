using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Roostcount.Measurement.Estimation;

/// <summary>An estimated total.</summary>
/// <param name="Unbiased">F̂ as the formula gives it, which may fall below what is confirmed.</param>
/// <param name="Confirmed">The sum of the labels.</param>
/// <param name="Variance">S: the variance of F̂, as the draws show it.</param>
/// <param name="ModelVariance">
/// Sets the step x, the one large unseen count that the interval allows for: x = 0.3 √ModelVariance. It is 0 without a model.
/// With single draws it is Σ α_τ² Σ_s v / q. A planned survey finds x first, and gives the value that yields it.
/// </param>
/// <param name="Draws">How many draws it rests on.</param>
/// <param name="Unlabelled">How many of its units have no label.</param>
public sealed record Estimate(double Unbiased, double Confirmed, double Variance, double ModelVariance, int Draws, int Unlabelled)
{
    /// <summary>With fewer draws, the variance is too uncertain to give an interval. The number is a judgement.</summary>
    public const int LeastDrawsForInterval = 5;

    // The step x, in standard deviations that the model expected. It was chosen on replays of all seven Great Lakes stations.
    private const double StepInDeviations = 0.3;

    // The unscreened remainder is taken as at least so many standard deviations, since a gamma needs a positive mean.
    // The figure is from the first trial of this interval, on eleven stations.
    internal const double LeastRemainderInDeviations = 0.3;

    // A standard deviation below this share of the total is only rounding error.
    private const double RoundingShare = 1e-9;

    // Draws take the units of most doubt first, so the doubt that is left falls faster than the number of units.
    // In replays it fell about as the square.
    private const double DoubtLeftPower = 2;

    // Past this shape the gamma is as good as normal, and its inverse is slow to converge.
    private const double LargestGammaShape = 1e4;

    /// <summary>
    /// Of what is confirmed, the labels of draws that do not count yet. They bound the interval, but do not shape it.
    /// </summary>
    public double ConfirmedEarly { get; init; }

    /// <summary>Every unit is labelled, so that the total is the plain sum.</summary>
    public bool IsExact => Unlabelled == 0;

    /// <summary>The figure to show: never below what is confirmed.</summary>
    public double Total => IsExact ? Confirmed : Math.Max(Unbiased, Confirmed);

    /// <summary>The square of the large step that the interval allows for.</summary>
    internal double StepSquared => IsExact ? 0 : StepInDeviations * StepInDeviations * ModelVariance;

    /// <summary>Whether labels that do not count yet have passed the estimate, which makes its interval useless.</summary>
    private bool IsOvertaken => ConfirmedEarly > 0 && Confirmed > Unbiased;

    private bool ShowsVariance => Math.Sqrt(Variance + ModelVariance) > RoundingShare * Total;

    private bool HasInterval => IsExact || (!IsOvertaken && Draws >= LeastDrawsForInterval && ShowsVariance);

    /// <summary>The sum of separate surveys. Their errors are uncorrelated, so their variances add too.</summary>
    public static Estimate Sum(IEnumerable<Estimate> parts)
    {
        var all = parts.ToList();
        var open = all.FindAll(part => !part.IsExact);
        return new(
            all.Sum(part => part.IsExact ? part.Confirmed : part.Unbiased),
            all.Sum(part => part.Confirmed),
            open.Sum(part => part.Variance),
            open.Sum(part => part.ModelVariance),
            open.Select(part => part.Draws).DefaultIfEmpty().Min(),
            open.Sum(part => part.Unlabelled)
        )
        {
            ConfirmedEarly = open.Sum(part => part.ConfirmedEarly),
        };
    }

    /// <summary>
    /// The interval to show, never below what is confirmed; null with too few draws, or none that show any variance.
    /// </summary>
    /// <param name="confidence">Between 0 and 1, such as 0.95.</param>
    public Interval? IntervalAt(double confidence) => HasInterval ? FlooredInterval(confidence) : null;

    /// <summary>
    /// The interval's half-width as a share of the total; null without an interval, and infinite for an uncertain zero.
    /// </summary>
    public double? PrecisionAt(double confidence)
    {
        if (IsExact)
        {
            return 0;
        }

        if (IntervalAt(confidence) is not { } interval)
        {
            return null;
        }

        return Total > 0 ? interval.HalfWidth / Total : double.PositiveInfinity;
    }

    /// <summary>About how many more labels would reach that precision; null without an interval.</summary>
    /// <param name="precision">The half-width as a share of the total, such as 0.2.</param>
    public int? LabelsToReach(double precision, double confidence)
    {
        if (PrecisionAt(confidence) is not { } now)
        {
            return null;
        }

        return Enumerable.Range(0, Unlabelled).FirstOrDefault(more => now * Shrinkage(more) <= precision, Unlabelled);
    }

    /// <summary>What share of the half-width is expected to remain after more labels, from 0 to 1.</summary>
    public double Shrinkage(int moreLabels)
    {
        if (moreLabels >= Unlabelled)
        {
            return 0;
        }

        var fromMoreDraws = Math.Sqrt((double)Draws / Math.Max(Draws + moreLabels, 1));
        var fromFewerUnits = Math.Pow(1 - (double)moreLabels / Unlabelled, DoubtLeftPower);
        return fromMoreDraws * fromFewerUnits;
    }

    /// <summary>The model variance for which the interval allows a step of that squared size.</summary>
    internal static double ModelVarianceFor(double stepSquared) => stepSquared / (StepInDeviations * StepInDeviations);

    /// <summary>The interval as it is shown, however few the draws are.</summary>
    internal Interval FlooredInterval(double confidence)
    {
        var raw = RawInterval(confidence);
        return new(Math.Clamp(raw.Lower, Confirmed, Total), Math.Max(raw.Upper, Total));
    }

    /// <summary>The interval as the formula gives it, however few the draws are. It may reach below what is confirmed.</summary>
    internal Interval RawInterval(double confidence)
    {
        if (IsExact)
        {
            return new(Confirmed, Confirmed);
        }

        var tail = (1 - confidence) / 2;
        if (ModelVariance == 0)
        {
            var halfWidth = Normal.InvCDF(0, 1, 1 - tail) * Math.Sqrt(Variance);
            return new(Unbiased - halfWidth, Unbiased + halfWidth);
        }

        // After Fay and Feuer (1997): a gamma for the unscreened remainder, whose upper end allows for one more large step.
        var known = Confirmed - ConfirmedEarly;
        var remainder = Math.Max(Unbiased - known, LeastRemainderInDeviations * Math.Sqrt(Variance));
        var step = StepInDeviations * Math.Sqrt(ModelVariance);
        var upper = GammaQuantile(remainder + step, Variance + step * step, 1 - tail);

        // The lower end is shifted by that step too, so that it can reach zero: all the birds may already have been found.
        var lower = Math.Max(0, GammaQuantile(remainder + step, Variance, tail) - step);
        return new(known + lower, known + upper);
    }

    internal static double GammaQuantile(double mean, double variance, double probability)
    {
        var shape = mean * mean / variance;
        return shape < LargestGammaShape
            ? SpecialFunctions.GammaLowerRegularizedInv(shape, probability) * variance / mean
            : mean + Normal.InvCDF(0, 1, probability) * Math.Sqrt(variance);
    }
}
