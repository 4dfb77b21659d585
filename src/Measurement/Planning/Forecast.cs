using MathNet.Numerics.Distributions;

namespace Roostcount.Measurement.Planning;

/// <summary>The precision that a survey can expect from each number of draws. It is rough: see docs/validation.md.</summary>
/// <param name="Draws">Rising, up to the number that leaves no unit unlabelled.</param>
/// <param name="Spreads">For each, the half-width in standard normal units, as a share of the total.</param>
public sealed record Forecast(IReadOnlyList<int> Draws, IReadOnlyList<double> Spreads)
{
    // These two were chosen with the rest of the design, on simulated surveys of KAPX, KCLE, KGRB and KMKX.
    // A unit's v counts at most so many times, since most samples hold none of the long shots and show none of their variance.
    private const double LargestExpansion = 10;

    // How much of the squared count of a typical drawn unit shows in the half-width, through the step.
    private const double StepShare = 0.2;

    // Each number of draws that is worked out is about a third more than the last. Those between are interpolated.
    private const int GrowthDivisor = 3;

    // A precision that is missed by less than this share is taken as met, so that rounding does not cost a draw.
    private const double RoundingShare = 1e-9;

    /// <summary>The half-width to expect from so many draws in all, as a share of the total.</summary>
    public double PrecisionFrom(int draws, double confidence) => SpreadFrom(draws) * NormalQuantile(confidence);

    /// <summary>About how many draws in all reach that precision.</summary>
    /// <param name="precision">The half-width as a share of the total, such as 0.2.</param>
    public int LabelsFor(double precision, double confidence)
    {
        var wanted = precision / NormalQuantile(confidence) * (1 + RoundingShare);
        var next = Spreads.TakeWhile(spread => spread > wanted).Count();
        if (next == 0)
        {
            return Draws[0];
        }

        var fraction = (Spreads[next - 1] - wanted) / (Spreads[next - 1] - Spreads[next]);
        return (int)Math.Ceiling(double.Lerp(Draws[next - 1], Draws[next], fraction));
    }

    /// <summary>The forecast from what the model believed before a plan's first draw.</summary>
    /// <param name="drawsBefore">The draws of earlier plans.</param>
    /// <param name="total">The count that the precision is a share of.</param>
    internal static Forecast Of(Proposal plan, int drawsBefore, double total)
    {
        // The least double keeps a unit that can be drawn from having no doubt at all.
        double[] doubts = [.. plan.V.Select((variance, unit) => plan.Q[unit] > 0 ? Math.Sqrt(variance) + double.Epsilon : 0)];
        var units = doubts.Count(doubt => doubt > 0);
        var inclusion = new Inclusion(doubts);
        List<int> points = [];
        for (var draws = 1; draws < units; draws += 1 + draws / GrowthDivisor)
        {
            points.Add(draws);
        }

        // The last point is that of drawing every unit, which leaves no spread.
        return new([.. points.Append(units).Select(draws => drawsBefore + draws)], [.. points.Select(Spread), 0]);

        double Spread(int draws)
        {
            var chances = inclusion.For(draws);
            var variance = 0.0;
            var drawnCubes = 0.0;
            var drawnSum = 0.0;
            for (var unit = 0; unit < chances.Length; unit++)
            {
                if (chances[unit] > 0)
                {
                    variance += plan.V[unit] * Math.Min(1 / chances[unit] - 1, LargestExpansion);
                    drawnCubes += chances[unit] * Math.Pow(plan.M[unit], 3);
                    drawnSum += chances[unit] * plan.M[unit];
                }
            }

            // This is the mean m² of the drawn units, each weighted by its m so that empty ones do not count.
            var typicalSquare = drawnCubes / Math.Max(drawnSum, double.Epsilon);
            var stepSquared = typicalSquare * RoundTally.ShareLeft(units - draws, drawsBefore + draws);
            return Math.Sqrt(variance + StepShare * stepSquared) / total;
        }
    }

    /// <summary>This forecast, scaled to agree with the precision that so many draws really gave.</summary>
    internal Forecast ScaledTo(int draws, double precision, double confidence)
    {
        var factor = precision / PrecisionFrom(draws, confidence);
        if (!double.IsFinite(factor))
        {
            return this;
        }

        return new(Draws, [.. Spreads.Select(spread => spread * factor)]);
    }

    /// <summary>z: the half-width of a normal interval, in standard deviations.</summary>
    private static double NormalQuantile(double confidence) => Normal.InvCDF(0, 1, (1 + confidence) / 2);

    private double SpreadFrom(int draws)
    {
        var next = Draws.TakeWhile(point => point < draws).Count();
        if (next == Draws.Count)
        {
            return 0;
        }

        if (next == 0)
        {
            return Spreads[0];
        }

        var fraction = (double)(draws - Draws[next - 1]) / (Draws[next] - Draws[next - 1]);
        return double.Lerp(Spreads[next - 1], Spreads[next], fraction);
    }
}
