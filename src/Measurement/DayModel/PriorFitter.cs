using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Roostcount.Measurement.Replay;

namespace Roostcount.Measurement.DayModel;

/// <summary>Fits the prior that best predicts each next label, over short made-up surveys of fully screened tables.</summary>
public static class PriorFitter
{
    // These settings are judgements, with no trial on record. Changing any of them changes the prior that a fit gives.
    private const int SurveysPerTable = 24;
    private const int LabelsPerSurvey = 50;

    // One survey in so many is of a single season, and one in so many always uses the first detector.
    private const int SingleSeasonEvery = 3;
    private const int FirstDetectorEvery = 2;

    // A few stations cannot pin down thirty numbers, so each is pulled towards its start by a Gaussian of this precision.
    private const double Shrinkage = 6;

    // The fit starts with every weight at 0, but for that of log g in the size, and with these spreads and lengths.
    private const double StartSizeWeight = 0.7;
    private const double StartPresenceSpread = 0.5;
    private const double StartSizeSpread = 0.2;
    private const double StartYearDays = 20;
    private const double StartDateDays = 15;

    // Spreads and lengths are fitted as logs. These bounds keep them within about 0.002 and 90.
    private const double LeastLog = -6;
    private const double LargestLog = 4.5;

    // The minimiser's settings. The loss is divided so as to keep its first steps short.
    private const int Iterations = 40;
    private const double GradientTolerance = 1e-3;
    private const double ParameterTolerance = 1e-5;
    private const double ProgressTolerance = 1e-6;
    private const double DifferenceStep = 1e-5;
    private const double LossDivisor = 200;
    private const int DecimalsKept = 4;

    // Only these features bear on the shape of the gamma.
    private static readonly Feature[] ShapeFeatures =
    [
        Feature.Constant,
        Feature.Unseen,
        Feature.Disagreement,
        Feature.Spike,
        Feature.TimeOfYear,
    ];

    /// <summary>The same tables and seed always give the same prior.</summary>
    public static DayPrior Fit(IReadOnlyList<CountTable> tables, int seed = 1)
    {
        var random = new Random(seed);
        var surveys = tables
            .SelectMany(table => Enumerable.Range(0, SurveysPerTable).Select(index => Sample(table, index, random)))
            .ToList();

        var presenceStart = Start([], StartPresenceSpread);
        var presence = Maximise(presenceStart, values => surveys.Sum(survey => PresenceLogLikelihood(survey, values)));
        double[] sizeStart = [.. Start([(Feature.Size, StartSizeWeight)], StartSizeSpread), .. new double[ShapeFeatures.Length]];
        var size = Maximise(sizeStart, values => surveys.Sum(survey => SizeLogLikelihood(survey, values)));
        return new DayPrior(new ExpertPrior(Field(presence), Field(size), Shape(size)));
    }

    private static double PresenceLogLikelihood(MadeUpSurvey survey, double[] values)
    {
        var model = new PresenceModel(survey.Features, Field(values));
        return survey.Labels.Select((label, unit) => model.Learn(unit, label > 0)).Sum();
    }

    private static double SizeLogLikelihood(MadeUpSurvey survey, double[] values)
    {
        var model = new SizeModel(survey.Features, Field(values), Shape(values));
        return survey.Labels.Select((label, unit) => label > 0 ? model.Learn(unit, label / survey.Features.Scale) : 0).Sum();
    }

    /// <summary>
    /// Makes up a survey of a table or one of its seasons. Units are picked by g alone, so the likelihood stays valid.
    /// </summary>
    private static MadeUpSurvey Sample(CountTable table, int index, Random random)
    {
        var seasons = index % SingleSeasonEvery == SingleSeasonEvery - 1 ? table.Seasons() : [];
        var source = seasons.Count > 0 ? seasons[index / SingleSeasonEvery % seasons.Count] : table;
        var version = index % FirstDetectorEvery == 0 ? 0 : random.Next(source.Detectors.Count);
        var features = source.Detectors[version].Counts.Features;

        // Sorting by an exponential number over each unit's weight draws by weight, without replacement.
        var units = Enumerable
            .Range(0, features.Units)
            .OrderBy(unit => -Math.Log(1 - random.NextDouble()) / Weight(unit))
            .Take(LabelsPerSurvey)
            .ToArray();
        return new(features.Take(units), [.. units.Select(unit => source.Truth[unit])]);

        // Like a real survey, it favours large counts and the height of the season.
        double Weight(int unit) =>
            features.Fallback[unit] * Math.Exp(features[Feature.TimeOfYear][unit] + features[Feature.Extreme][unit] / 2);
    }

    /// <summary>
    /// The values that are fitted, in order: the means, the log spreads, and the logs of the spread and length of each curve.
    /// For sizes, the weights of the shape follow.
    /// </summary>
    private static double[] Start((Feature, double)[] means, double spread) =>
        [
            .. ExpertPrior.ByFeature(means),
            .. Enumerable.Repeat(Math.Log(spread), UnitFeatures.Count),
            Math.Log(2 * spread),
            Math.Log(StartYearDays),
            Math.Log(spread),
            Math.Log(StartDateDays),
        ];

    private static FieldPrior Field(double[] values)
    {
        var means = values[..UnitFeatures.Count];
        var positive = values[UnitFeatures.Count..].Select(log => Math.Exp(Math.Clamp(log, LeastLog, LargestLog))).ToArray();
        var spreads = positive[..UnitFeatures.Count];
        var curves = positive[UnitFeatures.Count..];
        return new(means, spreads, YearSpread: curves[0], YearDays: curves[1], DateSpread: curves[2], DateDays: curves[3]);
    }

    private static double[] Shape(double[] values) =>
        ExpertPrior.ByFeature([.. ShapeFeatures.Zip(values[^ShapeFeatures.Length..])]);

    private static double[] Maximise(double[] start, Func<double[], double> logLikelihood)
    {
        var bestLoss = double.PositiveInfinity;
        var bestValues = start;
        try
        {
            var minimiser = new BfgsMinimizer(GradientTolerance, ParameterTolerance, ProgressTolerance, Iterations);
            minimiser.FindMinimum(ObjectiveFunction.Gradient(LossAndGradient), Vector<double>.Build.DenseOfArray(start));
        }
        catch (OptimizationException)
        {
            // Running out of iterations is the usual end, and the best point so far is close enough.
        }

        return [.. bestValues.Select(value => Math.Round(value, DecimalsKept))];

        (double Loss, Vector<double> Gradient) LossAndGradient(Vector<double> point)
        {
            // The first loss is at the point itself, since −1 nudges no value. Each of the others nudges one.
            var losses = Enumerable
                .Range(-1, start.Length + 1)
                .AsParallel()
                .AsOrdered()
                .Select(nudged => Loss([.. point.Select((value, index) => index == nudged ? value + DifferenceStep : value)]))
                .ToArray();
            var loss = losses[0];
            if (loss < bestLoss)
            {
                bestLoss = loss;
                bestValues = point.ToArray();
            }

            return (loss, Vector<double>.Build.Dense(start.Length, index => (losses[index + 1] - loss) / DifferenceStep));
        }

        double Loss(double[] values)
        {
            var squaredDistance = values.Zip(start, (value, from) => (value - from) * (value - from)).Sum();
            return (Shrinkage * squaredDistance / 2 - logLikelihood(values)) / LossDivisor;
        }
    }

    /// <summary>The features and the f of the units that were picked, in the order in which they are learned.</summary>
    private sealed record MadeUpSurvey(UnitFeatures Features, double[] Labels);
}
