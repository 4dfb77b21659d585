using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

/// <summary>A factor on the birds, as its natural logarithm.</summary>
/// <param name="Freedom">The degrees of freedom of its variance.</param>
internal sealed record Effect(double Log, double Variance, double Freedom)
{
    // Before any second review, a lean or a pull is taken to be about this large. It is a judgement.
    private const double UsualLog = 0.2;

    /// <summary>What its true square is expected to be. Where the days say little of it, their noise is not taken for its size.</summary>
    public double ExpectedSquare => Math.Pow(Trust * Log, 2) + Trust * Variance;

    /// <summary>As in 0.05 for 5% more birds.</summary>
    public double Change => Math.Exp(Log) - 1;

    private double Trust => UsualLog * UsualLog / (UsualLog * UsualLog + Variance);

    public Interval IntervalAt(double confidence)
    {
        var reach = StudentT.InvCDF(0, 1, Freedom, (1 + confidence) / 2) * Math.Sqrt(Variance);
        return new(Math.Exp(Log - reach) - 1, Math.Exp(Log + reach) - 1);
    }
}

/// <summary>
/// Each screener's lean, and the pull of the guesses, from how pairs of reviews split their birds: the first's birds over the second's
/// are exp(its lean − the second's lean + the pull). See docs/peer-review-method.md.
/// </summary>
internal sealed class Leans
{
    /// <summary>A screener with fewer days that had birds is left out, since they would say little and blur the others.</summary>
    public const int LeastDays = 5;

    private const int Steps = 25;
    private const double Rounding = 1e-4;

    // The days' sizes add up to 1, so less than this is only rounding.
    private const double LeastInformation = 1e-11;

    // Each review gets this share of its day's birds, so that a screener who found none has a finite lean.
    private const double Smoothing = 1e-3;

    // A day that alone decides an effect shows nothing of its error, so its leverage is taken as at most this.
    private const double MostLeverage = 0.75;

    private readonly List<ReviewPair> _pairs;
    private readonly List<string> _screeners;

    public Leans(IEnumerable<ReviewPair> pairs)
    {
        var withBirds = pairs.Where(pair => pair.MeanBirds > 0).ToList();
        var days = withBirds.SelectMany(pair => new[] { pair.FirstBy, pair.SecondBy }.Distinct()).CountBy(name => name).ToDictionary();
        _pairs = withBirds.FindAll(pair => days[pair.FirstBy] >= LeastDays && days[pair.SecondBy] >= LeastDays);
        _screeners = [.. _pairs.SelectMany(pair => new[] { pair.FirstBy, pair.SecondBy }).Distinct()];
        if (_pairs.Count < LeastDays)
        {
            return;
        }

        var effectOf = Fit(withPull: true);
        Pull = effectOf(Contrast(column => column == _screeners.Count ? 1 : 0));
        effectOf = Pull is null ? Fit(withPull: false) : effectOf;
        foreach (var (own, name) in _screeners.Index().Where(_ => _screeners.Count > 1))
        {
            var againstMean = Contrast(column => column == _screeners.Count ? 0 : (column == own ? 1 : 0) - 1.0 / _screeners.Count);
            if (effectOf(againstMean) is { } lean)
            {
                Of[name] = lean;
            }
        }
    }

    /// <summary>By screener, against the mean of them all. It lacks those whose lean cannot be told.</summary>
    public Dictionary<string, Effect> Of { get; } = [];

    /// <summary>Null where it cannot be told from the leans, as when one screener is always the first. The leans then hold it.</summary>
    public Effect? Pull { get; }

    /// <summary>The variance of the leans among screeners, with the doubt about each; null with fewer than two.</summary>
    public double? Variance => Of.Count > 1 ? Of.Values.Sum(lean => lean.ExpectedSquare) / (Of.Count - 1) : null;

    /// <summary>The pseudo-inverse. The library's own takes rounding errors for information once the days are many.</summary>
    private static Matrix<double> InverseOf(Matrix<double> information)
    {
        var parts = information.Svd();
        var inverted = parts.S.Map(value => value > LeastInformation ? 1 / value : 0, Zeros.Include);
        return parts.VT.Transpose() * Matrix<double>.Build.DiagonalOfDiagonalVector(inverted) * parts.U.Transpose();
    }

    private Vector<double> Contrast(Func<int, double> ofColumn) => Vector<double>.Build.Dense(_screeners.Count + 1, ofColumn);

    /// <summary>A logistic fit of the first review's share of each day's birds. What it returns gives null for what the pairs cannot tell.</summary>
    private Func<Vector<double>, Effect?> Fit(bool withPull)
    {
        var design = Matrix<double>.Build.DenseOfRowVectors(_pairs.Select(pair => Contrast(column => Cell(pair, column))));
        var allBirds = _pairs.Sum(pair => pair.MeanBirds);
        var sizes = ByDay(day => _pairs[day].MeanBirds / allBirds);
        var shares = ByDay(day => (1 + (1 - Smoothing) * _pairs[day].Gap) / 2);
        var effects = Contrast(_ => 0);
        for (var step = 0; step < Steps; step++)
        {
            effects += InverseOf(Information()) * design.TransposeThisAndMultiply(sizes.PointwiseMultiply(shares - Fitted()));
        }

        var (information, residuals, slopes) = (Information(), shares - Fitted(), Slopes());
        var inverse = InverseOf(information);
        var leverages = ByDay(day => Math.Min(MostLeverage, slopes[day] * (design.Row(day) * inverse * design.Row(day))));
        var squares = ByDay(day => Math.Pow(residuals[day] / (1 - leverages[day]), 2));
        var usualSquare = sizes * squares;
        var freedom = Math.Max(1, _pairs.Count - (information * inverse).Trace());
        return contrast =>
        {
            // A few large days decide a sum of birds, and their own residuals may be small by chance.
            var influence = (design * (inverse * contrast)).PointwiseMultiply(sizes).PointwisePower(2);
            var variance = Math.Max(influence * squares, influence.Sum() * usualSquare);
            return (information * inverse * contrast - contrast).L2Norm() < Rounding ? new(contrast * effects, variance, freedom) : null;
        };

        double Cell(ReviewPair pair, int column) =>
            column == _screeners.Count ? withPull ? 1 : 0 : (pair.FirstBy == _screeners[column] ? 1 : 0) - (pair.SecondBy == _screeners[column] ? 1 : 0);

        Vector<double> ByDay(Func<int, double> value) => Vector<double>.Build.Dense(_pairs.Count, value);

        Vector<double> Fitted() => (design * effects).Map(SpecialFunctions.Logistic, Zeros.Include);

        Vector<double> Slopes() => Fitted().Map(share => share * (1 - share)).PointwiseMultiply(sizes);

        Matrix<double> Information() => design.TransposeThisAndMultiply(Matrix<double>.Build.DiagonalOfDiagonalVector(Slopes()) * design);
    }
}
