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
    public IEnumerable<DateOnly> Dates() => Season.Between(First, Last);
}

/// <summary>A season's unknown and stale days.</summary>
internal sealed record SurveyGaps(IReadOnlyList<GapRun> Runs, IReadOnlyList<AcceptanceView> Acceptances)
{
    public static SurveyGaps None { get; } = new([], []);

    /// <summary>Where the season's scans were last looked for.</summary>
    public StoredSource? Source { get; init; }

    /// <param name="standing">The station's acceptances, oldest first.</param>
    public static SurveyGaps Of(DayFacts?[] days, DateOnly first, IReadOnlyList<Acceptance> standing)
    {
        var covering = standing
            .SelectMany(acceptance => acceptance.Days.Select(day => (Day: day, acceptance.Id)))
            .ToLookup(pair => pair.Day, pair => (int?)pair.Id);
        List<GapRun> runs = [];
        foreach (var (unit, day) in days.Index())
        {
            if ((day is null ? Gap.NotProcessed : day.Gap) is { } gap)
            {
                var date = first.AddDays(unit);
                var run = new GapRun(date, date, gap, covering[new(date, KeyOf(day))].LastOrDefault());
                if (runs is [.., var last] && (last.Last.AddDays(1), last.Gap, last.Acceptance) == (date, gap, run.Acceptance))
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
            let covered = runs.Where(run => run.Acceptance == acceptance.Id).Sum(run => run.Dates().Count())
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
        this with
        {
            Runs =
            [
                .. Runs.Select(run =>
                        run.Gap == Gap.NotProcessed && run.Last >= today ? run with { Last = today.AddDays(-1) } : run
                    )
                    .Where(run => run.First <= run.Last),
            ],
        };

    public SurveyGaps Within(DateOnly first, DateOnly last) =>
        this with
        {
            Runs =
            [
                .. Runs.Select(run =>
                        run with
                        {
                            First = run.First < first ? first : run.First,
                            Last = run.Last > last ? last : run.Last,
                        }
                    )
                    .Where(run => run.First <= run.Last),
            ],
        };

    public GapRun? On(DateOnly date) => Runs.FirstOrDefault(run => date >= run.First && date <= run.Last);

    public string Version() =>
        Runs.Where(run => run.Acceptance is null).Select(run => $"{run.First:O} {run.Last:O} {run.Gap}").ToList() is [_, ..] open
            ? Digest.Of(string.Join(' ', open))
            : "none";

    public int Lacking() => Count(run => !run.Gap.IsStale());

    public int Stale() => Count(run => run.Gap.IsStale());

    public int Accepted() => Count(run => run.Acceptance is not null);

    private int Count(Func<GapRun, bool> counts) => Runs.Where(counts).Sum(run => run.Last.DayNumber - run.First.DayNumber + 1);
}
