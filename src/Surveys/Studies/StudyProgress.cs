using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement.Studies;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;

namespace Roostcount.Surveys.Studies;

/// <summary>A study's draw that is not screened.</summary>
internal sealed record OpenDraw(int Number, int Round, int StudySeasonId, DateOnly Date, bool IsPutOff);

/// <summary>How far a study's rounds have come.</summary>
/// <param name="Rounds">All that were drawn, even those that an ended study left unfinished.</param>
/// <param name="Waiting">In the order of the queue. A day that has left its season or become unknown does not wait.</param>
internal sealed record StudyProgress(Study Study, IReadOnlyList<StudyRound> Rounds, IReadOnlyList<OpenDraw> Waiting)
{
    /// <summary>How many of the first rounds the estimate rests on: those that are fully screened, up to the last that has weight.</summary>
    public int UsableRounds { get; } =
        LastRandomBefore(Rounds, Waiting.Min(draw => (int?)draw.Round) ?? (Study.EndedAfterRound ?? Rounds.Count) + 1);

    /// <summary>When each round was drawn, in UTC.</summary>
    public IReadOnlyList<DateTime> DrawnAt { get; init; } = [];

    public bool HasEnded => Study.EndedAfterRound is not null;

    /// <summary>The draws of the rounds that count or will count.</summary>
    public int Drawn => Rounds.Take(Study.EndedAfterRound ?? Rounds.Count).Sum(round => round.Draws);

    public int Screened => Drawn - Waiting.Count;

    /// <summary>The draws that it will have had when its budget and its present plan are met.</summary>
    public int Size => HasEnded ? Drawn : Math.Max(Study.Budget, Drawn + (Rounds is [.., var last] ? last.DrawsLeft : 0));

    /// <summary>The rounds that would count if it ended now. Only the latest can be unfinished: a day of an earlier one was screened once.</summary>
    public int RoundsIfEnded => LastRandomBefore(Rounds, Waiting.Any(draw => draw.Round == Rounds.Count) ? Rounds.Count : Rounds.Count + 1);

    public static StudyProgress Load(RoostContext db, Study study)
    {
        var rounds = db.StudyRounds.AsNoTracking().Where(round => round.StudyId == study.Id).OrderBy(round => round.Number).ToList();
        var lastRound = study.EndedAfterRound ?? rounds.Count;
        var waiting =
            from draw in db.StudyDraws
            join row in db.StudySeasons on draw.StudySeasonId equals row.Id
            join day in db.Days on draw.DayId equals day.Id
            join survey in db.Surveys on day.SurveyId equals survey.Id
            where draw.StudyId == study.Id && draw.Round <= lastRound
            where day.ScreenedBirds == null && day.Status == DayStatus.Done && !day.IsHidden
            where survey.Absence == null && survey.FirstDate <= row.MiddleDate && row.MiddleDate <= survey.LastDate
            orderby draw.Number
            select new OpenDraw(draw.Number, draw.Round, row.Id, day.Date, day.Outcome == ReviewOutcome.Later);
        return new(study, rounds.ConvertAll(round => new StudyRound(round.Draws, round.Portion, round.Carry, round.DrawsLeft)), [.. waiting])
        {
            DrawnAt = rounds.ConvertAll(round => round.DrawnAt),
        };
    }

    /// <summary>The number of the last round with weight before the one of that number; 0 if there is none.</summary>
    private static int LastRandomBefore(IReadOnlyList<StudyRound> rounds, int number) =>
        rounds.Take(number - 1).ToList().FindLastIndex(round => round.IsRandom) + 1;
}
