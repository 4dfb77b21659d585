using Roostcount.Measurement;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Tests.Measurement;

/// <summary>On simulated seasons.</summary>
public class PlannedSurveyTests
{
    private const int Days = 120;
    private static readonly DateOnly[] Dates = [.. Enumerable.Range(0, Days).Select(new DateOnly(2020, 6, 1).AddDays)];

    [Theory]
    [InlineData("no tracks")]
    [InlineData("one huge track")]
    [InlineData("sure and right")]
    [InlineData("sure and wrong")]
    [InlineData("tiny")]
    public void An_odd_season_gives_a_finite_result_and_every_day_a_chance(string kind)
    {
        var truth = Array.ConvertAll(Dates, date => date.Day % 3 == 0
                ? kind == "tiny"
                    ? 1e-6
                    : 2000.0
                : 0);
        var guesses = truth.Select(
            (birds, day) =>
                Guess.Of(
                    kind switch
                    {
                        "no tracks" => [],
                        "one huge track" => day == 50 ? [new(5e6, 0.5)] : [],
                        "sure and wrong" => [new(birds, 0), new(5000, 1)],
                        _ => [new(birds, 1), new(5 * birds, 0)],
                    }
                )
        );
        var surveys = Enumerable
            .Range(0, 40)
            .Select(seed => Screen(new(DetectorCounts.Of(guesses, Dates)), truth, new(), seed))
            .ToList();

        Assert.All(surveys, survey =>
        {
            var estimate = survey.Estimate();
            var open = Enumerable.Range(0, Days).ToHashSet();
            Assert.Equal(30, estimate.Draws);
            Assert.InRange(estimate.Total, estimate.IntervalAt(0.95).Value.Lower, estimate.IntervalAt(0.95).Value.Upper);
            Assert.True(double.IsFinite(estimate.IntervalAt(0.95).Value.Upper));
            foreach (var round in survey.Rounds)
            {
                Assert.All(open, day => Assert.InRange(round.Plan.Probabilities[day], double.Epsilon, 1));
                open.ExceptWith(round.Units);
            }
        });
        Assert.InRange(Coverage(surveys, truth), 0.8, 1);
        Assert.InRange(
            surveys.Select(survey => survey.Estimate().IntervalAt(0.95).Value.Upper).Order().ElementAt(20) / truth.Sum(),
            1,
            10
        );
    }

    [Fact]
    public void A_season_with_fewer_days_than_the_budget_is_screened_whole()
    {
        double[] truth = [5, 0, 70, 0, 0, 3, 9];
        var estimate = Screen(new(DetectorCounts.Of(truth.Select(_ => new Guess(4, 0)))), truth, new(), 1).Estimate();
        Assert.Equal((true, 87, 0), (estimate.IsExact, estimate.Total, estimate.IntervalAt(0.95).Value.HalfWidth));
    }

    [Fact]
    public void Knowing_the_parts_narrows_the_interval_and_missed_roosts_widen_it()
    {
        var (parts, truth) = Season();
        var guesses = parts.ConvertAll(Guess.Of);
        var hidden = truth.Select((birds, day) => birds + (day % 2 == 0 ? 2 * truth[(day + 3) % Days] : 0)).ToArray();

        var byParts = Width(DetectorCounts.Of(guesses, Dates), truth);
        var bySums = Width(new(guesses.Select(guess => (double?)guess.Mean), Dates), truth);
        var contradicted = Width(DetectorCounts.Of(guesses, Dates), hidden);

        Assert.True(byParts < bySums && contradicted > 2 * byParts, $"{byParts}, {bySums}, {contradicted}");

        static double Width(DetectorCounts detector, double[] truth)
        {
            var surveys = Enumerable.Range(0, 100).Select(seed => Screen(new(detector), truth, new(), seed)).ToList();
            Assert.InRange(Coverage(surveys, truth), 0.88, 1);
            return surveys.Average(survey => survey.Estimate().IntervalAt(0.95).Value.HalfWidth) / truth.Sum();
        }
    }

    [Fact]
    public void The_day_of_most_doubt_comes_first_and_the_forecast_falls_with_the_budget()
    {
        var (parts, _) = Season();
        parts[7] = [new(200_000, 0.5)];
        var survey = new PlannedSurvey(DetectorCounts.Of(parts.Select(Guess.Of), Dates));

        var first = survey.Draw(new(), new Random(1));

        Assert.Equal((7, 1.0, 0.0), (first.Units[0], first.Plan.Probabilities[7], first.Portion));
        var forecast = survey.Forecast();
        Assert.True(forecast.PrecisionFrom(15, 0.95) > forecast.PrecisionFrom(30, 0.95));
        Assert.Equal((30, 0.0), (forecast.LabelsFor(forecast.PrecisionFrom(30, 0.95), 0.95), forecast.PrecisionFrom(Days, 0.95)));
    }

    [Fact]
    public void A_target_precision_is_drawn_for_until_it_is_met()
    {
        var (parts, truth) = Season();
        var detector = DetectorCounts.Of(parts.Select(Guess.Of), Dates);
        var loose = Screen(new(detector), truth, new(TargetPrecision: 0.3), 1);
        var tight = Screen(new(detector), truth, new(TargetPrecision: 0.06), 1);

        Assert.InRange(tight.Estimate().PrecisionAt(0.95).Value, 0.01, 0.06);
        Assert.InRange(loose.DrawsMade, 15, tight.DrawsMade - 10);
    }

    [Fact]
    public void Another_year_teaches_that_the_detector_misses_roosts()
    {
        var (parts, truth) = Season();
        var guesses = parts.Concat(parts).Select(Guess.Of);
        var detector = DetectorCounts.Of(guesses, Dates.Concat(Dates.Select(date => date.AddYears(-1))));
        var untaught = new PlannedSurvey(detector, ownUnits: Days);
        var taught = new PlannedSurvey(detector, ownUnits: Days);
        foreach (var day in Enumerable.Range(45, 30))
        {
            taught.Label(Days + day, truth[day] + 30_000);
        }

        var before = untaught.Draw(new(), new Random(1)).Plan;
        var after = taught.Draw(new(), new Random(1)).Plan;

        Assert.Equal(Days, after.Probabilities.Length);
        Assert.True(after.Variances[60] > 3 * before.Variances[60] && after.Predictions[60] > before.Predictions[60]);
    }

    /// <summary>Tracks with honest probabilities, and roosts that peak in the middle.</summary>
    private static (List<Part[]> Parts, double[] Truth) Season()
    {
        var random = new Random(5);
        var parts = Enumerable
            .Range(0, Days)
            .Select(day =>
                Enumerable
                    .Range(0, 6)
                    .Select(track => new Part(
                        2000 * Math.Exp(2 * random.NextDouble()),
                        Math.Exp(-Math.Pow((day - 60) / 22.0, 4)) * (track < 3 ? 0.97 : Math.Pow(random.NextDouble(), 6))
                    ))
                    .ToArray()
            )
            .ToList();
        return (
            parts,
            [.. parts.Select(day => day.Where(part => random.NextDouble() < part.Probability).Sum(part => part.Size))]
        );
    }

    private static double Coverage(List<PlannedSurvey> surveys, double[] truth) =>
        surveys.Average(survey =>
            survey.Estimate().IntervalAt(0.95) is var (lower, upper)
            && lower <= 1.000001 * truth.Sum()
            && truth.Sum() <= 1.000001 * upper
                ? 1
                : 0
        );

    private static PlannedSurvey Screen(PlannedSurvey survey, double[] truth, DrawPlan plan, int seed)
    {
        var random = new Random(seed);
        while (survey.Draw(plan, random) is { } round)
        {
            round.Units.ToList().ForEach(unit => survey.Label(unit, truth[unit]));
        }

        return survey;
    }
}
