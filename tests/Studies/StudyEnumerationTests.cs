using Roostcount.Measurement;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Studies;
using Roostcount.Tests.Measurement;

namespace Roostcount.Tests.Studies;

/// <summary>Goes through every sample that a small study can draw, with the real model learning between the rounds.</summary>
public class StudyEnumerationTests
{
    private static readonly (string Station, int Year, double[] Truth)[] Seasons =
    [
        ("KCLE", 2019, [900, 0, 4000]),
        ("KBUF", 2019, [250, 70]),
        ("KCLE", 2020, [1500, 20, 0]),
        ("KCLE", 2021, [3100, 640]),
    ];

    [Theory]
    [InlineData("totals")]
    [InlineData("trend")]
    [InlineData("stations")]
    public void Every_season_is_unbiased_with_days_known_beforehand_a_raised_budget_and_an_added_year(string word)
    {
        var aim = Enum.Parse<StudyAim>(word, ignoreCase: true);
        var outcomes = Sample.None.With(0, known: 2).With(1).With(2)
            .Spend(budget: 2, aim)
            .SelectMany(sample => sample.Spend(budget: 3, aim))
            .SelectMany(sample => sample.With(3).Spend(budget: 4, aim))
            .ToList();

        Assert.True(outcomes.Count > 100);
        AssertUnbiased(outcomes);
    }

    [Fact]
    public void A_year_that_is_added_to_a_spent_budget_gets_draws_and_leaves_the_others_as_they_were()
    {
        List<Sample> outcomes = [];
        foreach (var before in Sample.None.With(0).With(1).With(2).Spend(budget: 2))
        {
            foreach (var after in before.With(3).Spend(budget: 2))
            {
                Assert.Equal(before.Estimates(), after.Estimates()[..3], (one, other) => Math.Abs(one - other) < 1e-9);
                outcomes.Add(after);
            }
        }

        AssertUnbiased(outcomes);
    }

    [Fact]
    public void A_study_that_is_ended_midway_is_unbiased() =>
        AssertUnbiased([.. Sample.None.With(0).With(1).With(2).With(3).Spend(budget: 4, mostRandomRounds: 2)]);

    [Fact]
    public void A_study_that_is_raised_and_ended_midway_is_unbiased() =>
        AssertUnbiased([
            .. from first in Sample.None.With(0).With(1).With(2).With(3).Spend(budget: 2)
            from outcome in first.Spend(budget: 6, mostRandomRounds: first.Rounds.Count(round => round.IsRandom) + 1)
            select outcome,
        ]);

    [Fact]
    public void The_first_days_of_a_large_rise_take_only_their_own_weight()
    {
        StudyRound[] rounds = [new(100, 1, 1, 0), new(20, 0, Math.Pow(0.25, 1.3), 280), new(50, 50 / 280.0, 1, 230)];

        Assert.Equal([1, Math.Pow(100 / 150.0, 1.3), 1], StudyCarry.AsFarAs(rounds), (one, other) => Math.Abs(one - other) < 1e-12);
        Assert.Equal([1, rounds[1].Carry, 1, 1], StudyCarry.AsFarAs([.. rounds, new(230, 1, 1, 0)]));
    }

    [Fact]
    public void A_sure_day_counts_once_the_other_days_are_screened_by_choice()
    {
        var sure = new Round([0], new([1, 0.5, 0.5], [10, 10, 10], [1, 1, 1]), 0, 1);
        var season = new SeasonUnits("KCLE", 2019, new(2019, 8, 1), [10, 10, 10], [900, 0, 4000], [1, 1, 1], [sure]);

        var sample = new SeasonSample(season, []);

        Assert.Equal(4900, sample.Estimate().Unbiased);
        Assert.DoesNotContain(season.Units, sample.IsOutside);
    }

    [Fact]
    public void Counting_every_second_morning_is_unbiased_for_all_mornings() =>
        AssertUnbiased([
            .. from starts in Enumerable.Range(0, 16)
            let study = Enumerable.Range(0, 4).Aggregate(Sample.None, (so, season) => so.With(season, season == 0 ? 1 : null, 2, starts >> season & 1))
            from outcome in (study with { Chance = 1 / 16.0 }).Spend(budget: 2)
            select outcome,
        ]);

    private static void AssertUnbiased(List<Sample> outcomes)
    {
        Assert.Equal(1, outcomes.Sum(outcome => outcome.Chance), 1e-9);
        var estimates = outcomes.ConvertAll(outcome => (outcome.Chance, BySeason: outcome.Estimates()));
        foreach (var (index, season) in Seasons.Index())
        {
            Assert.Equal(1, estimates.Sum(outcome => outcome.Chance * outcome.BySeason[index]) / season.Truth.Sum(), 1e-9);
        }
    }

    /// <summary>One way in which a study can have gone so far, and its chance.</summary>
    private sealed record Sample(double Chance, List<SeasonUnits> Units, List<StudyRound> Rounds)
    {
        public static Sample None { get; } = new(1, [], []);

        /// <param name="known">A day that is screened beforehand.</param>
        public Sample With(int season, int? known = null, int every = 1, int start = 0)
        {
            var (station, year, truth) = Seasons[season];
            Guess[] guesses = [.. truth.Select((birds, unit) => Guess.Of([new(birds / 2 + 100 * unit, 0.6), new(800, 0.2)]))];
            var nothing = new Proposal(new double[truth.Length], new double[truth.Length], new double[truth.Length]);
            var added = new SeasonUnits(
                station,
                year,
                new(year, 8, 1),
                [.. guesses.Select(guess => (double?)guess.Mean)],
                [.. truth.Select((birds, unit) => unit == known ? birds : (double?)null)],
                Thinning.Mornings(truth.Length, every, start, unit => unit == known),
                Rounds.ConvertAll(round => new Round([], nothing, round.Portion, round.Carry))
            );
            return this with { Units = [.. Units, added with { Guesses = guesses }] };
        }

        public IEnumerable<Sample> Spend(int budget, StudyAim aim = StudyAim.Totals, int mostRandomRounds = int.MaxValue)
        {
            var planner = new StudyPlanner(Units, Rounds, budget);
            if (planner.DrawsDue() == 0 || Rounds.Count(round => round.IsRandom) == mostRandomRounds)
            {
                return [this];
            }

            var beliefs = StudyModel.Believe(Units, null);
            return Coins
                .Enumerate(happens => planner.Next(beliefs, aim, leastRound: 1, happens))
                .GroupBy(outcome => string.Join("|", outcome.Result.BySeason.Select(round => string.Join(",", round.Units.Order()))))
                .Select(alike => After(alike.First().Result, alike.Sum(outcome => outcome.Chance)))
                .SelectMany(sample => sample.Spend(budget, aim, mostRandomRounds));
        }

        public double[] Estimates() => [.. Units.Select(season => new SeasonSample(season, Rounds).Estimate().Unbiased)];

        private Sample After((StudyRound Round, Round[] BySeason) drawn, double chance) =>
            new(Chance * chance, [.. Units.Select((season, index) => Screened(season, drawn.BySeason[index], Seasons[index].Truth))], [.. Rounds, drawn.Round]);

        private static SeasonUnits Screened(SeasonUnits season, Round round, double[] truth) =>
            season with
            {
                Labels = [.. season.Labels.Select((label, unit) => round.Units.Contains(unit) ? truth[unit] : label)],
                Rounds = [.. season.Rounds, round],
            };
    }
}
