using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;

namespace Roostcount.Worker.Processing;

/// <summary>Tells the results of one station's jobs from what they stored, when another process ran them or the answer was lost.</summary>
internal sealed class JobOutcomes
{
    private readonly ILookup<DateOnly, NewTry> _tries;
    private readonly Dictionary<DateOnly, StoredDay> _days;

    /// <param name="mark">From <see cref="Mark"/>, before the jobs began.</param>
    public JobOutcomes(RoostContext db, string station, int mark)
    {
        _tries = db
            .Tries.Where(one => one.Id > mark && one.Station == station)
            .OrderBy(one => one.Id)
            .Select(one => new NewTry(one.Id, one.Date, one.Outcome, one.Source, one.Model, one.Settings, one.Problem))
            .ToLookup(one => one.Date);

        // A day whose evidence was all withdrawn keeps a row, which says nothing.
        _days = db
            .Days.Where(day => day.Station == station && !(day.IsHidden && day.CountedBy == null))
            .Select(day => new StoredDay(day.Date, day.Status, day.Origin, day.CountedBy, day.TriedAt))
            .ToDictionary(day => day.Date);
    }

    /// <summary>Writers take turns, so every later try has a higher id, whatever the machines' clocks say.</summary>
    public static int Mark(RoostContext db) => db.Tries.Max(one => (int?)one.Id) ?? 0;

    public DateTime? TriedAt(DayJob job) => _days.GetValueOrDefault(job.Day.Date)?.TriedAt;

    /// <summary>Whether the try at the job's own source, which is its last step, is stored.</summary>
    public bool HasEnded(DayJob job) => LastTry(job)?.Source == job.Source.ToStored();

    /// <summary>Why the job failed, if it did.</summary>
    public string? Problem(DayJob job) => LastTry(job)?.Problem;

    /// <summary>As <see cref="DayProcessor"/> gave it; null if the job left no trace.</summary>
    /// <param name="triedBefore">The day's <see cref="TriedAt"/> then. A job that finds nothing new changes only that.</param>
    public DayResult? ResultOf(DayJob job, DateTime? triedBefore = null)
    {
        var day = _days.GetValueOrDefault(job.Day.Date);
        var attempt = LastTry(job);
        if (day is null || (attempt is null && day.TriedAt == triedBefore))
        {
            return null;
        }

        // A redo that fails leaves the day done.
        var hasFailed = attempt?.Outcome == TryOutcome.Failed && HasEnded(job);
        if (hasFailed || day.Status == DayStatus.Failed)
        {
            return DayResult.Failed;
        }

        if (day.Status == DayStatus.NoData)
        {
            return DayResult.NoData;
        }

        if (attempt?.Outcome != TryOutcome.Counted)
        {
            return DayResult.AlreadyDone;
        }

        return DayResults.OfNewCount(HasStood(attempt, day), day.Origin);
    }

    /// <summary>Whether the count became the day's. Another job's count may have taken its place since.</summary>
    private bool HasStood(NewTry count, StoredDay day) =>
        _tries[day.Date].Any(one => one.Id >= count.Id && day.CountedBy == $"count-{one.Id}");

    private NewTry? LastTry(DayJob job) =>
        _tries[job.Day.Date]
            .Where(one => one.Model == job.Recipe.Model && one.Settings == job.Recipe.SettingsJson())
            .LastOrDefault(one => job.Occasion == Occasion.Nightly || one.Source == job.Source.ToStored());

    private sealed record NewTry(
        int Id,
        DateOnly Date,
        TryOutcome Outcome,
        StoredSource? Source,
        string? Model,
        string? Settings,
        string? Problem
    );

    private sealed record StoredDay(DateOnly Date, DayStatus Status, DayOrigin Origin, string? CountedBy, DateTime TriedAt);
}
