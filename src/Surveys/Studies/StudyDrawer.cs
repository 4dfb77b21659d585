using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Studies;

/// <summary>Draws a study's next round, and stores it with all that was believed at the time.</summary>
/// <param name="leastRound">A round holds at least so many days, if that many are due.</param>
internal sealed class StudyDrawer(RoostContext db, StudySeasons loaded, DayPrior? prior, int leastRound)
{
    private Study Study => loaded.Progress.Study;

    private int Number => loaded.Progress.Rounds.Count + 1;

    /// <summary>Returns whether a round was due. No draw of the study may be waiting.</summary>
    /// <param name="seasons">Those that may be drawn from.</param>
    public bool Draw(List<SeasonInStudy> seasons, DateTime now)
    {
        if (new StudyPlanner(seasons.ConvertAll(season => season.Units), loaded.Progress.Rounds, Study.Budget).DrawsDue() == 0)
        {
            return false;
        }

        var units = loaded.WithGuesses(seasons);
        var tosses = 0;
        var (round, bySeason) = new StudyPlanner(units, loaded.Progress.Rounds, Study.Budget).Next(
            StudyModel.Believe(units, prior),
            Vocabulary.Parse<StudyAim>(Study.Aim)!.Value,
            leastRound,
            chance => Uniform($"{tosses++}") < chance
        );
        db.StudyRounds.Add(
            new()
            {
                StudyId = Study.Id,
                Number = Number,
                Draws = round.Draws,
                Portion = round.Portion,
                Carry = round.Carry,
                DrawsLeft = round.DrawsLeft,
                DrawnAt = now,
            }
        );
        db.StudyDraws.AddRange(Shuffled(seasons, bySeason));
        db.SaveChanges();
        db.InsertAll([.. seasons.Zip(bySeason).Where(one => one.Second.Plan.Q.Any(chance => chance > 0)).Select(PlanOf)]);
        return true;
    }

    private double Uniform(string toss) => Dice.Uniform($"{Study.Seed} {Study.Name} round {Number} {toss}");

    /// <summary>In a random order, so that a change of screener cannot pass for a difference between years or stations.</summary>
    private IEnumerable<StudyDraw> Shuffled(List<SeasonInStudy> seasons, Round[] bySeason)
    {
        var before = loaded.Progress.Rounds.Sum(round => round.Draws);
        var drawn =
            from season in seasons.Zip(bySeason)
            from unit in season.Second.Units
            let day = season.First.Days[unit]!
            orderby Uniform($"order {season.First.Row.Station} {day.Date.Iso()}")
            select (season.First.Row, Day: day);
        return drawn.Select((one, index) => new StudyDraw
        {
            StudyId = Study.Id,
            Number = before + index + 1,
            Round = Number,
            StudySeasonId = one.Row.Id,
            DayId = one.Day.Id,
        });
    }

    private StudyPlan PlanOf((SeasonInStudy Season, Round Round) one) =>
        new()
        {
            StudySeasonId = one.Season.Row.Id,
            Round = Number,
            FirstDate = one.Season.Survey.FirstDate,
            AnimalCm2 = one.Season.AnimalCm2,
            Probabilities = one.Round.Plan.Q,
            Predictions = one.Round.Plan.M,
            Variances = one.Round.Plan.V,
        };
}
