using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Roostcount.Measurement.Replay;

namespace Roostcount.Measurement.DayModel;

/// <summary>Fits the prior that best predicts each next label, over short made-up surveys of fully screened tables.</summary>
public static class PriorFitter
{
    private const int SurveysPerTable = 24;
    private const int LabelsPerSurvey = 50;
    private const int Iterations = 40;

    // A few stations cannot pin down thirty numbers, so each is pulled towards a bland start.
    private const double Shrinkage = 6;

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
        var presence = Maximise(Start([], 0.5), values => surveys.Sum(survey =>
            {
                var model = new PresenceModel(survey.Features, Field(values));
                return survey.Labels.Select((label, unit) => model.Learn(unit, label > 0)).Sum();
            }));
        var size = Maximise([.. Start([(Feature.Size, 0.7)], 0.2), .. new double[ShapeFeatures.Length]], values => surveys.Sum(
                survey =>
                {
                    var model = new SizeModel(survey.Features, Field(values), Shape(values));
                    return survey
                        .Labels.Select((label, unit) => label > 0 ? model.Learn(unit, label / survey.Features.Scale) : 0)
                        .Sum();
                }
            ));
        return new DayPrior(new ExpertPrior(Field(presence), Field(size), Shape(size)));
    }

    /// <summary>A whole table or one of its seasons, with one of its detectors. Units are picked by g alone, which leaves the likelihood valid.</summary>
    private static (UnitFeatures Features, double[] Labels) Sample(CountTable table, int index, Random random)
    {
        if (index % 3 == 2 && table.Seasons() is [_, ..] seasons)
        {
            table = seasons[index / 3 % seasons.Count];
        }

        var features = table.Detectors[index % 2 == 0 ? 0 : random.Next(table.Detectors.Count)].Counts.Features;
        var units = Enumerable
            .Range(0, features.Units)
            .OrderBy(unit =>
                -Math.Log(1 - random.NextDouble())
                / (features.Fallback[unit] * Math.Exp(features[Feature.TimeOfYear][unit] + features[Feature.Extreme][unit] / 2))
            )
            .Take(LabelsPerSurvey)
            .ToArray();
        return (features.Take(units), [.. units.Select(unit => table.Truth[unit])]);
    }

    // The values are the means, the log spreads, the logs of the two curves' spreads and lengths, and then the shape's weights.
    private static double[] Start((Feature, double)[] means, double spread) =>
        [
            .. ExpertPrior.ByFeature(means),
            .. Enumerable.Repeat(Math.Log(spread), UnitFeatures.Count),
            Math.Log(2 * spread),
            Math.Log(20),
            Math.Log(spread),
            Math.Log(15),
        ];

    private static FieldPrior Field(double[] values)
    {
        var positive = values[UnitFeatures.Count..].Select(log => Math.Exp(Math.Clamp(log, -6, 4.5))).ToArray();
        var curves = positive[UnitFeatures.Count..];
        return new(values[..UnitFeatures.Count], positive[..UnitFeatures.Count], curves[0], curves[1], curves[2], curves[3]);
    }

    private static double[] Shape(double[] values) =>
        ExpertPrior.ByFeature([.. ShapeFeatures.Zip(values[^ShapeFeatures.Length..])]);

    private static double[] Maximise(double[] start, Func<double[], double> logLikelihood)
    {
        const double Step = 1e-5;
        var best = (Loss: double.PositiveInfinity, Values: start);
        var objective = ObjectiveFunction.Gradient(point =>
        {
            var losses = Enumerable
                .Range(-1, start.Length + 1)
                .AsParallel()
                .AsOrdered()
                .Select(nudged => Loss([.. point.Select((value, index) => index == nudged ? value + Step : value)]))
                .ToArray();
            best = losses[0] < best.Loss ? (losses[0], point.ToArray()) : best;
            return (losses[0], Vector<double>.Build.Dense(start.Length, index => (losses[index + 1] - losses[0]) / Step));
        });
        try
        {
            new BfgsMinimizer(1e-3, 1e-5, 1e-6, Iterations).FindMinimum(objective, Vector<double>.Build.DenseOfArray(start));
        }
        catch (OptimizationException)
        {
            // Running out of iterations is the usual end, and the best point so far is close enough.
        }

        return [.. best.Values.Select(value => Math.Round(value, 4))];

        double Loss(double[] values) =>
            (Shrinkage * values.Zip(start, (value, from) => (value - from) * (value - from)).Sum() / 2 - logLikelihood(values))
            / 200;
    }
}
