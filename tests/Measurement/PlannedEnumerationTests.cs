using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Tests.Measurement;

/// <summary>Sums over every sample that a planned survey can draw: the mean of the estimate must be the truth.</summary>
public class PlannedEnumerationTests
{
    private const int Units = 8;
    private static readonly double[] Truth = [0, 9000, 30, 0, 1500, 70_000, 2200, 400];
    private static readonly Part[][] Parts =
    [
        [new(50_000, 0.5)],
        [new(4000, 0.9), new(5000, 0.2)],
        [],
        [new(800, 1)],
        [new(1500, 0)],
        [new(300, 0.4)],
        [new(2000, 0.7), new(700, 0.1)],
        [new(400, 0.5)],
    ];
    private static readonly DateOnly[] Dates =
    [
        .. Enumerable.Range(0, Units).Select(day => new DateOnly(2020, 8, 1).AddDays(4 * day)),
    ];
    private static readonly Predicate<int>[] Subsets = [_ => true, unit => unit % 2 == 1, unit => unit is 2 or 4];

    public static MatrixTheoryData<string, string> Cases =>
        new(
            ["parts", "counts", "moments", "mixed"],
            ["one round", "rounds", "half screened", "late days", "running", "by choice", "raised", "lowered"]
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void Totals_and_subtotals_are_unbiased(string detector, string story)
    {
        var outcomes = Coins.Enumerate(happens => Play(detector, story, happens));

        Assert.True(outcomes.Count > 5);
        Assert.All(outcomes, outcome => Assert.False(outcome.Result.Estimate().IsExact));
        Assert.All(Subsets, subset =>
            Assert.Equal(1, Mean(outcomes, subset) / Truth.Where((_, unit) => subset(unit)).Sum(), 1e-9)
        );
    }

    [Theory]
    [InlineData("rounds")]
    [InlineData("running")]
    [InlineData("by choice")]
    public void A_portion_such_as_a_site_is_unbiased_however_badly_its_share_is_predicted(string story)
    {
        var portions = new UnitFactors(
            [1, 0.5, 0, 0, 1, 0.1, 0.9, 0],
            [0.9, 0, 1, 0.3, 0, 0.7, 0.2, 1],
            [.. Truth.Select(_ => 0.5)]
        );
        var mean = Coins
            .Enumerate(happens => Play("parts", story, happens))
            .Sum(outcome => outcome.Chance * ((ISurvey)outcome.Result).EstimateOf(portions).Unbiased);
        Assert.Equal(4500 + 1500 + 7000 + 1980, mean, 1e-6);
    }

    [Fact]
    public void The_enumeration_can_tell_bias_as_from_a_budget_that_is_raised_only_for_a_low_estimate() =>
        Assert.NotEqual(
            1,
            Mean(Coins.Enumerate(happens => Play("parts", "raised if low", happens)), _ => true) / Truth.Sum(),
            1e-3
        );

    [Fact]
    public void Pivotal_sampling_keeps_each_chance_and_the_size_and_never_takes_both_of_a_pair()
    {
        double[] chances = [0.3, 0.7, 1, 0, 0.45, 0.9, 0.05, 0.6];
        var samples = Coins.Enumerate(happens => PivotalSampling.Draw(Enumerable.Range(0, Units), chances, happens));

        Assert.All(samples, sample =>
            Assert.Equal((4, 1), (sample.Result.Distinct().Count(), sample.Result.Count(unit => unit < 2)))
        );
        Assert.All(chances.Index(), unit =>
            Assert.Equal(
                unit.Item,
                samples.Where(sample => sample.Result.Contains(unit.Index)).Sum(sample => sample.Chance),
                1e-12
            )
        );
    }

    private static double Mean(List<(double Chance, PlannedSurvey Result)> outcomes, Predicate<int> subset) =>
        outcomes.Sum(outcome => outcome.Chance * outcome.Result.Estimate(subset).Unbiased);

    private static DetectorCounts Detector(string kind, int joined)
    {
        var guesses = Parts.Select((parts, unit) => unit < joined ? Guess.Of(parts) : null).ToList();
        var counts = new DetectorCounts(guesses.Select(guess => guess?.Mean), Dates);
        return kind switch
        {
            "parts" => DetectorCounts.Of(guesses, Dates),
            "moments" => DetectorCounts.Of(guesses.Select(guess => guess is null ? null : new Guess(guess.Mean, guess.Variance))),
            "mixed" => counts.With(guesses.Select((guess, unit) => unit % 3 == 1 ? null : guess)),
            _ => counts,
        };
    }

    private static PlannedSurvey Play(string detector, string story, Func<double, bool> happens)
    {
        var survey = new PlannedSurvey(Detector(detector, story is "late days" or "running" ? 4 : Units));
        switch (story)
        {
            case "one round":
                Screen(new(4));
                break;
            case "rounds":
                Screen(new(5, QueueLength: 2));
                break;
            case "half screened":
                Screen(new(6, QueueLength: 2), until: () => survey.Rounds.Count(round => round.Portion > 0) == 1);
                Label(survey.Draw(new(6, QueueLength: 2), happens, null).Units.MaxBy(unit => Truth[unit]));
                break;
            case "late days":
                Screen(new(2));
                survey.Detector = Detector(detector, Units);
                Screen(new(2));
                break;
            case "running":
                Screen(new(10), share: 0.5);
                survey.Detector = Detector(detector, Units);
                Screen(new(10), share: 1);
                Screen(new(7));
                break;
            case "by choice":
                // The reviewer looks at the day with the most birds that is left, as if they knew.
                Screen(new(4, QueueLength: 2), until: () => survey.UsableDraws > 0);
                Label(
                    Enumerable.Range(0, Units).Except(survey.Rounds.SelectMany(round => round.Units)).MaxBy(unit => Truth[unit])
                );
                Screen(new(4, QueueLength: 2));
                break;
            case "lowered":
                Screen(new(7, QueueLength: 2), until: () => survey.UsableDraws > 0);
                Screen(new(2, QueueLength: 2));
                break;
            default:
                Screen(new(2));
                Screen(new(story == "raised" || survey.Estimate().Unbiased < Truth.Sum() ? 5 : 2, QueueLength: 2));
                break;
        }

        return survey;

        void Label(int unit) => survey.Label(unit, Truth[unit]);

        void Screen(DrawPlan plan, double? share = null, Func<bool> until = null)
        {
            while (until?.Invoke() != true && survey.Draw(plan, happens, share) is { } round)
            {
                round.Units.ToList().ForEach(Label);
            }
        }
    }
}
