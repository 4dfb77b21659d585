using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;

namespace Roostcount.Measurement.Checks;

/// <summary>A least-squares line over the years, with a step for each change of the radar.</summary>
/// <param name="Steps">In the order in which they were given.</param>
internal sealed record SteppedSlope(Figured PerYear, IReadOnlyList<Figured> Steps)
{
    // With fewer years than this beyond what is fitted, an interval says nothing.
    private const int LeastFreedom = 2;

    // A step whose timing the line and the other steps explain but for this share cannot be told from them.
    private const double LeastOwnShare = 0.02;

    /// <summary>Null if the years are too few, or the last step cannot be told from the line and the other steps.</summary>
    /// <param name="steps">For each, the share of every season that comes after it.</param>
    public static SteppedSlope? Fit(IReadOnlyList<Observation> seasons, IReadOnlyList<double[]> steps, double confidence)
    {
        var design = Matrix<double>.Build.DenseOfColumnVectors(steps.Prepend([.. seasons.Select(season => season.Year)]).Select(Centred));
        var freedom = seasons.Count - 1 - design.ColumnCount;
        var earlier = design.RemoveColumn(steps.Count);
        var last = design.Column(steps.Count);
        if (freedom < LeastFreedom || (last - earlier * earlier.Solve(last)).L2Norm() <= Math.Sqrt(LeastOwnShare) * last.L2Norm())
        {
            return null;
        }

        var weights = design.TransposeThisAndMultiply(design).Solve(design.Transpose());
        var values = Centred([.. seasons.Select(season => season.Value)]);
        var scatter = (values - design * (weights * values)).L2Norm() / Math.Sqrt(freedom);
        var deviations = StudentT.InvCDF(0, 1, freedom, (1 + confidence) / 2);
        var effects = weights.EnumerateRows().Select(EffectOf).ToList();
        return new(effects[0], effects[1..]);

        // As for a plain slope, the wider of the intervals from the scatter and from screening is kept.
        Figured EffectOf(Vector<double> own)
        {
            var (effect, reach) = (own * values, deviations * scatter * own.L2Norm());
            var screening = new Interval(effect - Push(own, upwards: false), effect + Push(own, upwards: true));
            return new(effect, screening.WidenedTo(effect - reach).WidenedTo(effect + reach));
        }

        double Push(Vector<double> own, bool upwards) =>
            Math.Sqrt(seasons.Zip(own, (season, weight) => Math.Pow(weight * ((weight > 0 == upwards ? season.Interval.Upper : season.Interval.Lower) - season.Value), 2)).Sum());
    }

    private static Vector<double> Centred(double[] values) => Vector<double>.Build.DenseOfArray(values) - values.Average();
}
