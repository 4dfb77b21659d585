using MathNet.Numerics.Distributions;

namespace Roostcount.Measurement.PartModel;

/// <summary>What a unit's label says of its parts: which of them add up to it, and how much none of them explains.</summary>
/// <param name="Chances">For each part, the chance that it is real, given the label.</param>
/// <param name="Missed">The expected count that belongs to no part.</param>
/// <param name="MissedSquared">The expected square of that.</param>
internal sealed record LabelReading(double[] Chances, double Missed, double MissedSquared)
{
    // Sums of parts are followed in steps of 1/32 of the label, up to a quarter beyond it. Finer steps would cost time.
    private const int LabelSteps = 32;
    private const int Steps = 40;

    // The next four were chosen with the planned design, on simulated surveys of KAPX, KCLE, KGRB and KMKX.

    // A reviewer may redraw a part, so a sum need only come near the label. This is the standard deviation, in steps.
    private const double Slack = 1.5;

    // The chance that a label holds something that has no part.
    private const double ChanceOfMiss = 0.15;

    // The size of a miss is exponential. Its mean is that of a typical part, or this share of the label if that is more.
    private const double MissShareOfLabel = 0.5;

    // A guess without parts explains a label that lies within so many of its standard deviations.
    private const double ExplainedDeviations = 2;

    // Keeps the division finite for a label that no choice of parts can explain.
    private const double LeastEvidence = 1e-300;

    // For each sum of real parts, the likelihood of the label with nothing missed.
    private static readonly double[] Matches =
    [
        .. Enumerable.Range(0, Steps).Select(sum => (1 - ChanceOfMiss) * Normal.PDF(LabelSteps, Slack, sum)),
    ];

    /// <summary>The logarithm of how likely the chances made the label. Only differences between readings of one label matter.</summary>
    public double LogEvidence { get; private init; }

    /// <summary>Reads the label of a guess without parts. One that is far too low misses nothing, but still widens v.</summary>
    public static LabelReading Of(double label, Guess guess)
    {
        var beyond = Math.Max(0, Math.Abs(label - guess.Mean) - ExplainedDeviations * Math.Sqrt(guess.Variance));
        return new([], label > guess.Mean ? beyond : 0, beyond * beyond);
    }

    /// <summary>Reads a label of a unit with parts. Unless it names the real ones, they are worked out from its size.</summary>
    /// <param name="chances">Each part's chance of being real, before the label.</param>
    public static LabelReading Of(double label, DescribedPart[] parts, double[] chances, double typicalSize)
    {
        if (label / LabelSteps == 0)
        {
            return OfKnownParts(new bool[parts.Length], chances, missed: 0);
        }

        if (!Array.TrueForAll(parts, part => part.IsReal is not null))
        {
            return OfCountAlone(label, parts, chances, typicalSize);
        }

        var explained = parts.Where(part => part.IsReal == true).Sum(part => part.Size);
        return OfKnownParts(Array.ConvertAll(parts, part => part.IsReal == true), chances, Math.Max(0, label - explained));
    }

    private static LabelReading OfKnownParts(bool[] areReal, double[] chances, double missed) =>
        new(Array.ConvertAll(areReal, isReal => isReal ? 1.0 : 0), missed, missed * missed)
        {
            LogEvidence = areReal.Zip(chances, (isReal, chance) => Math.Log(Math.Max(isReal ? chance : 1 - chance, LeastEvidence))).Sum(),
        };

    /// <summary>Sums over every choice of which parts are real, in a backward and a forward pass.</summary>
    private static LabelReading OfCountAlone(double label, DescribedPart[] parts, double[] chances, double typicalSize)
    {
        var step = label / LabelSteps;
        var lengths = Array.ConvertAll(parts, part => (int)Math.Min(Steps, Math.Round(part.Size / step)));
        var misses = Misses(usualSteps: Math.Max(typicalSize, MissShareOfLabel * label) / step);
        var ahead = BackwardPass(lengths, chances, misses);

        // The forward pass follows the chance of each sum of the parts so far, over the likelihood of the label.
        var chancesGivenLabel = new double[parts.Length];
        var sums = new double[Steps];
        var evidence = Math.Max(ahead[0][0], LeastEvidence);
        sums[0] = 1 / evidence;
        for (var part = 0; part < parts.Length; part++)
        {
            for (var sum = Steps - 1; sum >= 0; sum--)
            {
                var arriving = sum >= lengths[part] ? sums[sum - lengths[part]] * chances[part] : 0;
                chancesGivenLabel[part] += arriving * ahead[part + 1][sum];
                sums[sum] = sums[sum] * (1 - chances[part]) + arriving;
            }
        }

        return new(chancesGivenLabel, MissedMoment(1), MissedMoment(2)) { LogEvidence = Math.Log(evidence) };

        double MissedMoment(int power) =>
            Enumerable.Range(0, LabelSteps).Sum(sum => sums[sum] * misses[sum] * Math.Pow((LabelSteps - sum) * step, power));
    }

    /// <summary>For each sum of real parts, the likelihood of the label with the rest of it missed.</summary>
    private static double[] Misses(double usualSteps)
    {
        var misses = new double[Steps];
        for (var sum = 0; sum < LabelSteps; sum++)
        {
            misses[sum] = ChanceOfMiss * Math.Exp((sum - LabelSteps) / usualSteps) / usualSteps;
        }

        return misses;
    }

    /// <summary>
    /// By part and sum, the likelihood of the label given that the real parts before this one add up to that sum.
    /// </summary>
    /// <param name="lengths">Each part's size, in steps.</param>
    private static double[][] BackwardPass(int[] lengths, double[] chances, double[] misses)
    {
        var ahead = new double[lengths.Length + 1][];
        ahead[^1] = [.. misses.Zip(Matches, (miss, match) => miss + match)];
        for (var part = lengths.Length - 1; part >= 0; part--)
        {
            ahead[part] = new double[Steps];
            for (var sum = 0; sum < Steps; sum++)
            {
                var ifFalse = ahead[part + 1][sum];
                var ifReal = sum + lengths[part] < Steps ? ahead[part + 1][sum + lengths[part]] : 0;
                ahead[part][sum] = double.Lerp(ifFalse, ifReal, chances[part]);
            }
        }

        return ahead;
    }
}
