using MathNet.Numerics.Distributions;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;
using Roostcount.Measurement.Findings;

namespace Roostcount.Bench;

/// <summary>A step of 30% in 2012, planted in 21 simulated years that fall by 2% a year.</summary>
internal static class StepBench
{
    private const int Trials = 2000;
    private const double Level = 0.95;
    private static readonly double Step = Rate.LogOf(30);
    private static readonly double PerYear = Rate.LogOf(-2);

    public static Task RunAsync()
    {
        var random = new Random(1);
        double[] after = [.. Enumerable.Range(2000, 21).Select(year => year >= 2012 ? 1.0 : 0)];
        foreach (var scatter in new[] { 0.05, 0.1, 0.3 })
        {
            var trials = Enumerable.Range(0, Trials).Select(_ => after.Select((share, year) => Year(year, share, scatter)).ToList()).ToList();
            var fits = trials.ConvertAll(years => SteppedSlope.Fit(years, [after], Level)!);
            Console.WriteLine(
                $"Years scatter by {scatter:0%}: step {Rate.PercentOf(fits.Average(fit => fit.Steps[0].Estimate)):0.0}%, coverage {Share(fit => Holds(fit.Steps[0], Step)):0.00}, "
                    + $"clear of zero {Share(fit => fit.Steps[0].Interval.Lower > 0):0.00}; trend {Rate.PercentOf(fits.Average(fit => fit.PerYear.Estimate)):0.00}, "
                    + $"coverage {Share(fit => Holds(fit.PerYear, PerYear)):0.00}; without the step {Rate.PercentOf(trials.Average(years => Slope.Fit(years, Level).PerYear)):0.00}"
            );

            double Share(Func<SteppedSlope, bool> holds) => (double)fits.Count(holds) / Trials;
        }

        return Task.CompletedTask;

        Observation Year(int year, double share, double scatter)
        {
            var value = PerYear * year + Step * share + Normal.Sample(random, 0, scatter);
            return new(year, value, new(value, value));
        }
    }

    private static bool Holds(Figured figure, double truth) => figure.Interval.Lower <= truth && truth <= figure.Interval.Upper;
}
