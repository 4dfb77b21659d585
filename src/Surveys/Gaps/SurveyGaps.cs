using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Gaps;

/// <summary>Days in a row that are unknown or stale in the same way.</summary>
/// <param name="Acceptance">The id of the one that covers them, if any.</param>
internal sealed record GapRun(DateOnly First, DateOnly Last, Gap Gap, int? Acceptance)
{
    /// <summary>Above 1 where a study counts only every so many mornings, and those between are no gap.</summary>
    public int Every { get; init; } = 1;

    public IEnumerable<DateOnly> Dates() => Season.Between(First, Last).Where(Holds);

    public bool Holds(DateOnly date) => date >= First && date <= Last && (date.DayNumber - First.DayNumber) % Every == 0;

    public int Count() => (Last.DayNumber - First.DayNumber) / Every + 1;

    /// <summary>Null if none of its days lies between those dates.</summary>
    public GapRun? Within(DateOnly first, DateOnly last) =>
        Dates().Where(date => date >= first && date <= last).ToList() is [var start, ..] inside
            ? this with { First = start, Last = inside[^1] }
            : null;
}

/// <summary>A season's unknown and stale days.</summary>
internal sealed record SurveyGaps(IReadOnlyList<GapRun> Runs, IReadOnlyList<AcceptanceView> Acceptances)
{
    public static SurveyGaps None { get; } = new([], []);

    /// <summary>Where the season's scans were last looked for.</summary>
    public StoredSource? Source { get; init; }

    /// <param name="standing">The station's acceptances, oldest first.</param>
    /// <param name="mornings">If given, how many mornings each day stands for in a study. One that stands for none is no gap.</param>
    public static SurveyGaps Of(DayFacts?[] days, DateOnly first, IReadOnlyList<Acceptance> standing, int[]? mornings = null)
    {
        var covering = standing
            .SelectMany(acceptance => acceptance.Days.Select(day => (Day: day, acceptance.Id)))
            .ToLookup(pair => pair.Day, pair => (int?)pair.Id);
        var every = Math.Max(1, mornings?.Max() ?? 1);
        List<GapRun> runs = [];
        foreach (var (unit, day) in days.Index().Where(day => mornings?[day.Index] != 0))
        {
            if ((day is null ? Gap.NotProcessed : day.Gap) is { } gap)
            {
                var date = first.AddDays(unit);
                var run = new GapRun(date, date, gap, covering[new(date, KeyOf(day))].LastOrDefault()) { Every = every };
                if (runs is [.., var last] && (last.Last.AddDays(every), last.Gap, last.Acceptance) == (date, gap, run.Acceptance))
                {
                    runs[^1] = last with { Last = date };
                }
                else
                {
                    runs.Add(run);
                }
            }
        }

        var views =
            from acceptance in standing
            let covered = runs.Where(run => run.Acceptance == acceptance.Id).Sum(run => run.Count())
            where covered > 0
            select new AcceptanceView(
                acceptance.Id,
                acceptance.Signature.By,
                acceptance.Signature.At,
                acceptance.Signature.Reason!,
                covered
            );
        return new(runs, [.. views]);
    }

    public static string KeyOf(DayFacts? day) => day?.GapKey ?? DayDecision.Unknown;

    /// <summary>Without the mornings that are still to come, which no total can be said to lack.</summary>
    public SurveyGaps Before(DateOnly today) =>
        With(run => run.Gap == Gap.NotProcessed && run.Last >= today ? run.Within(run.First, today.AddDays(-1)) : run);

    public SurveyGaps Within(DateOnly first, DateOnly last) => With(run => run.Within(first, last));

    public GapRun? On(DateOnly date) => Runs.FirstOrDefault(run => run.Holds(date));

    public string Version() =>
        Runs.Where(run => run.Acceptance is null).Select(run => $"{run.First:O} {run.Last:O} {run.Gap}").ToList() is [_, ..] open
            ? Digest.Of(string.Join(' ', open))
            : "none";

    public int Lacking() => Count(run => !run.Gap.IsStale());

    public int Stale() => Count(run => run.Gap.IsStale());

    public int Accepted() => Count(run => run.Acceptance is not null);

    private int Count(Func<GapRun, bool> counts) => Runs.Where(counts).Sum(run => run.Count());

    private SurveyGaps With(Func<GapRun, GapRun?> change) => this with { Runs = [.. Runs.Select(change).OfType<GapRun>()] };
}
