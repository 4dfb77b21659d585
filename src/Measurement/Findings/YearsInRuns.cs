using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace Roostcount.Measurement.Findings;

/// <summary>
/// The interval of a least-squares slope where good years may come in runs. A few years cannot tell how strongly one follows another,
/// so t intervals for several strengths are mixed, each weighted by its restricted likelihood.
/// </summary>
internal static class YearsInRuns
{
    // The correlations between one year and the next that are taken as equally likely beforehand.
    private static readonly double[] Correlations = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7];

    public static double HalfWidth(IReadOnlyList<Observation> seasons, double confidence)
    {
        var freedom = seasons.Count - 2;
        var fits = Array.ConvertAll(Correlations, correlation => Fit(seasons, correlation));
        if (!Array.TrueForAll(fits, fit => fit.Error > 0))
        {
            return 0;
        }

        var likeliest = fits.Max(fit => fit.LogLikelihood);
        var weights = Array.ConvertAll(fits, fit => Math.Exp(fit.LogLikelihood - likeliest));
        var upper = (1 + confidence) / 2;
        var largest = fits.Max(fit => fit.Error);
        return largest * Bisection.FindRoot(multiple => Below(multiple * largest) - upper, 0, 2 * StudentT.InvCDF(0, 1, freedom, upper), 1e-9);

        double Below(double width) => fits.Zip(weights, (fit, weight) => weight * StudentT.CDF(0, fit.Error, freedom, width)).Sum() / weights.Sum();
    }

    /// <summary>The standard error of the plain least-squares slope, if the years follow one another so.</summary>
    private static (double Error, double LogLikelihood) Fit(IReadOnlyList<Observation> seasons, double correlation)
    {
        var count = seasons.Count;
        var meanYear = seasons.Average(one => one.Year);
        var meanValue = seasons.Average(one => one.Value);
        var values = Vector<double>.Build.Dense(count, row => seasons[row].Value - meanValue);
        var design = Matrix<double>.Build.Dense(count, 2, (row, column) => column == 0 ? 1 : seasons[row].Year - meanYear);
        var together = Matrix<double>.Build.Dense(count, count, (one, other) => Math.Pow(correlation, Math.Abs(seasons[one].Year - seasons[other].Year)));
        var factored = together.Cholesky();
        var information = design.TransposeThisAndMultiply(factored.Solve(design));
        var residuals = values - design * information.Solve(design.TransposeThisAndMultiply(factored.Solve(values)));
        var scatter = residuals * factored.Solve(residuals) / (count - 2);
        var years = design.Column(1);
        var slopeWeights = years / (years * years);
        return (
            Math.Sqrt(scatter * (slopeWeights * (together * slopeWeights))),
            -(factored.DeterminantLn + Math.Log(information.Determinant()) + (count - 2) * Math.Log(scatter)) / 2
        );
    }
}
