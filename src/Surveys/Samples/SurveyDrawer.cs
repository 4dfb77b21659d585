using Roostcount.Measurement;
using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Sampling;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Surveys.Samples;

/// <summary>Makes the draws that a survey is due, and stores each with all that was believed at the time.</summary>
internal sealed class SurveyDrawer(MeasurementSettings settings, SurveyConfig config, TimeProvider clock)
{
    public DayPrior? Prior { get; } = config.Prior ?? (settings.Prior is null ? null : DayPrior.Parse(File.ReadAllText(settings.Prior)));

    /// <summary>Returns whether any draw was made. None is while a drawn day is put off, or a study holds the survey.</summary>
    public bool Draw(RoostContext db, SurveyState state, SeasonScorer scorer)
    {
        var survey = state.Survey;
        var today = clock.TodayAt(survey.Station);
        var shareElapsed = today > survey.LastDate ? (double?)null : (state.UnitOf(today) + 1.0) / state.Days.Length;
        if (state.Holder is not null || state.Waiting.Any(draw => draw.Day.Outcome == ReviewOutcome.Later))
        {
            return false;
        }

        var method = MethodOf(state);
        var hasDrawn =
            method == SamplingMethod.Planned
                ? DrawRound(db, state, scorer, shareElapsed)
                : DrawSingly(db, state, method, shareElapsed);
        if (hasDrawn)
        {
            db.SaveChanges();
        }

        return hasDrawn;
    }

    private static double Uniform(Survey survey, string toss) => Dice.Uniform($"{survey.Seed} {survey.Station} {survey.Season} {toss}");

    /// <summary>Rounds and single draws cannot be weighed together, so a survey stays with the kind that it began with.</summary>
    private SamplingMethod MethodOf(SurveyState state)
    {
        if (state.Rounds.Count > 0)
        {
            return SamplingMethod.Planned;
        }

        if (state.LastMethod is null || settings.Method != SamplingMethod.Planned)
        {
            return settings.Method;
        }

        return state.LastMethod == SamplingMethod.Active.Word() ? SamplingMethod.Active : SamplingMethod.Adaptive;
    }

    private bool DrawRound(RoostContext db, SurveyState state, SeasonScorer scorer, double? shareElapsed)
    {
        if (!state.Planned().IsDue(settings.Plan, shareElapsed))
        {
            return false;
        }

        var measured = state.Planned(Prior, state.OtherSeasons(db), scorer.Guesses(state.Days));
        var number = state.NextNumbers.Round;
        var tosses = 0;
        var round = measured.Draw(
            settings.Plan,
            chance => Uniform(state.Survey, $"round {number} {tosses++}") < chance,
            shareElapsed
        )!;
        var method = round.IsFresh ? FreshRounds.Method : SamplingMethod.Planned.Word();
        foreach (var (index, unit) in round.Units.Index())
        {
            var stored = ToStored(new(unit, round.Plan), state.NextNumbers.Draw + index, method, state);
            stored.Round = number;
            stored.Portion = round.Portion;
            stored.Carry = round.Carry;
            db.Draws.Add(stored);
        }

        return true;
    }

    private bool DrawSingly(RoostContext db, SurveyState state, SamplingMethod method, double? shareElapsed)
    {
        var sampler = method == SamplingMethod.Active ? Sampler.Active() : Sampler.Adaptive(Prior);
        if (!settings.Plan.WantsDraw(state.Sequential(sampler), shareElapsed))
        {
            return false;
        }

        var measured = state.Sequential(sampler, state.OtherSeasons(db));
        while (settings.Plan.WantsDraw(measured, shareElapsed))
        {
            var number = measured.Draws.Count + 1;
            db.Draws.Add(ToStored(measured.Draw(Uniform(state.Survey, $"{number}")), number, method.Word(), state));
        }

        state.Survey.Population = measured.Population;
        return true;
    }

    private StoredDraw ToStored(Draw draw, int number, string method, SurveyState state) =>
        new()
        {
            SurveyId = state.Survey.Id,
            Number = number,
            DayId = state.Days[draw.Unit!.Value]!.Id,
            DrawnAt = clock.UtcNow(),
            Method = method,
            FirstDate = state.Survey.FirstDate,
            Probabilities = draw.Proposal.Probabilities[..state.Days.Length].ToArray(),
            Predictions = draw.Proposal.Predictions[..state.Days.Length].ToArray(),
            Variances = draw.Proposal.Variances[..state.Days.Length].ToArray(),
            Roster = DrawHistory.RosterOf(state.Days),
            AnimalCm2 = state.AnimalCm2,
        };
}
