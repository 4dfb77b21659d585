using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Worker.Monitoring;

namespace Roostcount.Worker.Processing;

/// <summary>
/// Lists a station-day's scans, counts them unless that was done before, and hands what came of it to the surveys.
/// </summary>
internal sealed partial class DayProcessor(
    IDayCounting counting,
    Ledger ledger,
    EvidenceDesk desk,
    Metrics metrics,
    Downloads downloads,
    TimeProvider clock,
    ILogger<DayProcessor> logger
)
{
    // A volume takes up to ten minutes to scan, and a few more to reach the archive.
    private static readonly TimeSpan ArchiveDelay = TimeSpan.FromMinutes(20);

    private readonly ConcurrentDictionary<(string Station, string Lack), bool> _told = [];

    public static bool IsTooEarly(StationDay day, CountingRules rules, DateTimeOffset now) =>
        now < rules.Window.On(StationTable.Get(day.Station), day.Date).End + ArchiveDelay;

    public static bool IsTooEarly(DayJob job, DateTimeOffset now) => !job.AreScansIn && IsTooEarly(job.Day, job.Recipe.Rules, now);

    /// <summary>What this process lacks to count by that recipe; null if nothing.</summary>
    public string? Lacks(Recipe recipe)
    {
        var own = counting.RecipeFor(recipe.Rules);
        if (own.Model != recipe.Model)
        {
            return $"It is to be counted with the model {recipe.Model}, and this worker has {own.Model}. "
                + "Give every worker the same detector.model.";
        }

        return own.Turbines == recipe.Turbines
            ? null
            : "It is to be counted with other turbines than this worker has. Give every worker the same tracking.turbines.";
    }

    /// <exception cref="ScanSourceException">
    /// The job's source itself is missing or closed. Nothing was stored of that.
    /// </exception>
    public async Task<DayResult> ProcessAsync(DayJob job, OpenSources sources, CancellationToken cancel)
    {
        if (IsTooEarly(job, clock.GetUtcNow()))
        {
            return DayResult.TooEarly;
        }

        var past = Past(job.Day);
        foreach (var earlier in job.Occasion == Occasion.Nightly ? past.SourcesBesides(job.Source) : [])
        {
            try
            {
                if (await TryAsync(job, past, sources[earlier], cancel) is DayResult.Counted)
                {
                    return Ended(job, DayResult.Counted);
                }
            }
            catch (ScanSourceException error) when (past.HasFailedAt(earlier))
            {
                Store(job, Attempt(job, earlier, past) with { Outcome = TryOutcome.Failed, Problem = error.Message });
            }
            catch (ScanSourceException)
            {
                // An archive that has moved is no failure of a day that never failed there.
            }

            past = Past(job.Day);
        }

        try
        {
            return Ended(job, await TryAsync(job, past, sources[job.Source], cancel));
        }
        catch (ScanSourceException error) when (!error.IsLasting)
        {
            return Fail(job, error.Message);
        }
    }

    /// <summary>Records that the job could not be done, so that the day is reported and tried again.</summary>
    public DayResult Fail(DayJob job, string problem)
    {
        Store(job, Attempt(job, job.Source, Past(job.Day)) with { Outcome = TryOutcome.Failed, Problem = problem });
        LogFailed(job.Day.ToString(), problem);
        return Ended(job, DayResult.Failed);
    }

    private PastTries Past(StationDay day) => ledger.Read(db => new PastTries(DayEvidence.Load(db, day), ledger.Rules(db)));

    private async Task<DayResult> TryAsync(DayJob job, PastTries past, IScanSource source, CancellationToken cancel)
    {
        var station = StationTable.Get(job.Day.Station);
        var attempt = Attempt(job, source.Settings, past);
        var scans = await job.Recipe.Rules.Window.ListAsync(source, station, job.Day.Date, cancel);
        source.PassedOver?.TakeWarnings().ForEach(warning => LogProblem(source.Settings.Location, warning));
        if (past.CountToKeep(job, source.Settings, scans) is { } known)
        {
            if (!past.WouldMend(source.Settings, scans))
            {
                desk.NoteTried(job.Day);
                return ResultOf(past.Decision, DayResult.AlreadyDone);
            }

            var mended = Store(job, attempt with { Outcome = TryOutcome.NothingNew, Scans = scans.Count > 0 ? known.Scans : [] });
            return ResultOf(mended.Decision, DayResult.AlreadyDone);
        }

        var started = clock.GetTimestamp();
        using var metered = new MeteredSource(source, downloads.Add);
        var counted = scans.Count == 0 ? new([], []) : await counting.CountAsync(job.Recipe, job.Day, metered, scans, cancel);
        attempt = attempt with
        {
            Scans = [.. counted.Scans.Select(scan => scan.ToStored())],
            Tracks = [.. counted.Tracks.Select((track, index) => track.ToFound(index + 1))],
        };
        var settled = Store(job, attempt);
        metrics.DayCounted(clock.GetElapsedTime(started), attempt.Scans.Count(scan => scan.Problem is not null));
        return Report(job, attempt, settled);
    }

    private CountingTry Attempt(DayJob job, SourceSettings source, PastTries past) =>
        new()
        {
            Station = job.Day.Station,
            Date = job.Day.Date,
            At = clock.UtcNow(),
            Outcome = TryOutcome.Counted,
            Source = source.ToStored().Anchored(),
            Model = job.Recipe.Model,
            Settings = job.Recipe.SettingsJson(),
            ProgramVersion = typeof(DayProcessor).Assembly.GetName().Version!.ToString(3),
            IsRedo = past.IsRedo(job),
            Replaces = job.Occasion == Occasion.Replace,
        };

    /// <summary>A count that only repeats the last adds nothing, as when two workers took the same day.</summary>
    private SettledDay Store(DayJob job, CountingTry attempt) =>
        desk.Add(attempt, job.Season, stored =>
            attempt is { Outcome: TryOutcome.Counted, IsRedo: false, Replaces: false }
            && stored.Tries is [.., { Outcome: TryOutcome.Counted } last]
            && (last.Source, last.Model, last.Settings) == (attempt.Source, attempt.Model, attempt.Settings)
            && last.Scans.SequenceEqual(attempt.Scans)
        );

    private static DayResult ResultOf(DayDecision decision, DayResult ifDone) =>
        decision.Status switch
        {
            DayStatus.Done => ifDone,
            DayStatus.NoData => DayResult.NoData,
            _ => DayResult.Failed,
        };

    private DayResult Report(DayJob job, CountingTry attempt, SettledDay settled)
    {
        var day = settled.Day!;
        var stands = day.CountedBy == $"count-{settled.Evidence.Tries[^1].Id}";
        if (day.Problem is not null && (!stands || day.Status != DayStatus.Done))
        {
            LogProblem(job.Day.ToString(), day.Problem);
        }
        else if (stands && attempt.Scans.Count > 0)
        {
            LogCounted(job.Day.ToString(), day.UsedScans, day.LostScans, day.KeptTracks, Math.Round(day.DetectorBirds));

            // No scan before 2012 has ρhv, so each lack is told once for a station.
            var news = attempt
                .Scans.SelectMany(scan => scan.Lacked())
                .GroupBy(lack => lack)
                .Where(lack => _told.TryAdd((day.Station, lack.Key), true));
            foreach (var lack in FrameLacks.Describe(news.SelectMany(lack => lack), day.UsedScans))
            {
                LogLacked(job.Day.ToString(), lack);
            }
        }

        return ResultOf(settled.Decision, DayResults.OfNewCount(stands, day.Origin));
    }

    private DayResult Ended(DayJob job, DayResult result)
    {
        if (result != DayResult.AlreadyDone)
        {
            metrics.DayEnded(job.Day.Station, result.Word());
        }

        return result;
    }

    [LoggerMessage(LogLevel.Information, "{Day}: {Scans} scans used, {Lost} lost, {Tracks} likely tracks, {Birds} birds at first guess")]
    private partial void LogCounted(string day, int scans, int lost, int tracks, double birds);

    [LoggerMessage(LogLevel.Information, "{Day}: {Lack} `roostcount export days` shows this for every day.")]
    private partial void LogLacked(string day, string lack);

    [LoggerMessage(LogLevel.Warning, "{Day} failed and will be tried again. {Problem}")]
    private partial void LogFailed(string day, string problem);

    [LoggerMessage(LogLevel.Warning, "{Day}: {Problem}")]
    private partial void LogProblem(string day, string problem);
}
