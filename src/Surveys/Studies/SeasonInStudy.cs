using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Studies;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Surveys.Studies;

/// <summary>A study's stored rounds, laid over the days that one of its seasons has now. A day that has left takes no part in any.</summary>
internal sealed class SeasonInStudy
{
    // The units that later studies drew.
    private readonly List<int> _drawnLater;

    private SeasonInStudy(StudyProgress progress, StudyMember member, DayFacts?[] days, Stored stored, RulesInForce rules)
    {
        Progress = progress;
        Row = member.Row;
        Survey = member.Survey!;
        Days = days;
        AnimalCm2 = rules.For(Survey).Today.Counting.AnimalCm2;
        var unitOf = days.Index().Where(day => day.Item is not null).ToDictionary(day => day.Item!.Id, day => day.Index);
        var draws = stored.Draws.Where(draw => unitOf.ContainsKey(draw.DayId)).Select(draw => (Draw: draw, Unit: unitOf[draw.DayId])).ToList();
        Draws = draws.FindAll(one => one.Draw.StudySeasonId == Row.Id);
        _drawnLater = [.. draws.Where(one => one.Draw.StudyId > Row.StudyId).Select(one => one.Unit)];
        var plans = stored.Plans[Row.Id].ToDictionary(plan => plan.Round);
        List<Round> rounds = [.. progress.Rounds.Select((round, index) => RoundOf(round, index + 1, plans.GetValueOrDefault(index + 1)))];
        double?[] labels = [.. days.Select((day, unit) => LabelOf(day, rounds.Exists(round => round.Plan.Q[unit] > 0)))];
        Units = new(Row.Station, Row.Year, Survey.FirstDate, Array.ConvertAll(days, day => day?.Count), labels, MorningsOf(), rounds);
    }

    public StudyProgress Progress { get; }

    public StudySeason Row { get; }

    public Survey Survey { get; }

    /// <summary>Null for a day that has not been tried.</summary>
    public DayFacts?[] Days { get; }

    /// <summary>The cross-section that its birds are counted with.</summary>
    public double AnimalCm2 { get; }

    /// <summary>The study's draws in this season, in order.</summary>
    public List<(StudyDraw Draw, int Unit)> Draws { get; }

    public SeasonUnits Units { get; }

    public SeasonSample Sample => field ??= new(Units, [.. Progress.Rounds.Take(Progress.UsableRounds)], _drawnLater);

    /// <summary>For each unit, the one that stands for it. It differs only for the mornings that the study does not count.</summary>
    public int[] StandIns => field ??= Thinning.StandIns(Units.Mornings);

    /// <summary>Those of some members of one station, which must have surveys.</summary>
    /// <param name="days">Theirs by the survey's id, if they are at hand.</param>
    public static List<SeasonInStudy> Load(
        RoostContext db,
        StudyProgress progress,
        List<StudyMember> members,
        RulesInForce rules,
        Func<int, DayFacts?[]>? days = null
    )
    {
        var rowIds = members.ConvertAll(member => member.Row.Id);
        var surveyIds = members.ConvertAll(member => member.Survey!.Id);
        var ofSurveys = db.Days.Where(day => surveyIds.Contains(day.SurveyId) && !day.IsHidden);
        var loaded = days is null ? DayFacts.Of(ofSurveys).ToLookup(day => day.SurveyId) : null;
        var draws = from draw in db.StudyDraws.AsNoTracking() join day in ofSurveys on draw.DayId equals day.Id orderby draw.Number select draw;
        var stored = new Stored(
            db.StudyPlans.AsNoTracking().Where(plan => rowIds.Contains(plan.StudySeasonId)).ToLookup(plan => plan.StudySeasonId),
            [.. draws]
        );
        return members.ConvertAll(member => new SeasonInStudy(progress, member, DaysOf(member.Survey!), stored, rules));

        DayFacts?[] DaysOf(Survey survey) => days?.Invoke(survey.Id) ?? DayFacts.ByDate(survey, loaded![survey.Id]);
    }

    /// <summary>Whether the study counts a date, where only every Kth morning is counted.</summary>
    public static bool Counts(Study study, StudySeason row, DateOnly date) => (date.DayNumber - row.StartDate.DayNumber) % study.Every == 0;

    /// <summary>Whether a day's birds are in the estimate. A morning that the study does not count goes by its stand-in.</summary>
    public bool IsCounted(int unit) =>
        StandIns[unit] is >= 0 and var own && Days[own] is { Status: DayStatus.Done, Gap: not Gap.NotJudged } && !Sample.IsOutside(own);

    /// <summary>f as the estimate takes it. A day that has become unknown since it had a chance adds no birds.</summary>
    private static double? LabelOf(DayFacts? day, bool hadChance) => day is { Status: DayStatus.Done } ? day.ScreenedBirds : hadChance ? 0 : null;

    private int[] MorningsOf()
    {
        var isAllKnown = Array.TrueForAll(Days, day => day is { ScreenedBirds: not null } or { Status: DayStatus.NoData });
        var known = Row.KnownDates.Select(date => date.DayNumber - Survey.FirstDate.DayNumber).ToHashSet();
        var start = Row.StartDate.DayNumber - Survey.FirstDate.DayNumber;
        return Thinning.Mornings(Days.Length, isAllKnown ? 1 : Progress.Study.Every, start, known.Contains);
    }

    private Round RoundOf(StudyRound round, int number, StudyPlan? plan)
    {
        var chances = new double[Days.Length];
        var predictions = new double[Days.Length];
        var variances = new double[Days.Length];
        var shift = plan is null ? 0 : plan.FirstDate.DayNumber - Survey.FirstDate.DayNumber;
        var scale = plan is null ? 0 : plan.AnimalCm2 / AnimalCm2;
        for (var unit = Math.Max(0, shift); plan is not null && unit < Math.Min(Days.Length, shift + plan.Probabilities.Length); unit++)
        {
            if (Days[unit] is not null)
            {
                chances[unit] = plan.Probabilities[unit - shift];
                predictions[unit] = scale * plan.Predictions[unit - shift];
                variances[unit] = scale * scale * plan.Variances[unit - shift];
            }
        }

        var units = Draws.Where(one => one.Draw.Round == number).Select(one => one.Unit);
        return new([.. units], new Proposal(chances, predictions, variances), round.Portion, round.Carry);
    }

    /// <param name="Plans">By the study's season.</param>
    /// <param name="Draws">Those of any study on these days.</param>
    private sealed record Stored(ILookup<int, StudyPlan> Plans, List<StudyDraw> Draws);
}
