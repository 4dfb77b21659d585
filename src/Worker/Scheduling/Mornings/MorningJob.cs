using Microsoft.Extensions.Logging;
using Quartz;
using Roostcount.Radar;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling.Mornings;

/// <summary>Counts each station's latest day as soon as its scans are in, and queues its bulletin. The nightly job mends what it leaves.</summary>
[DisallowConcurrentExecution]
internal sealed partial class MorningJob(
    Settings settings,
    Ledger ledger,
    ScanArrivals arrivals,
    JobMaker maker,
    IDayRunner runner,
    BulletinQueue bulletins,
    TimeProvider clock,
    ILogger<MorningJob> logger
) : IJob
{
    public static readonly JobKey Key = new("morning");

    // The source is watched from so long before a window ends, so that a radar which has stopped is known by then.
    private static readonly TimeSpan Lead = TimeSpan.FromMinutes(12);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        using var sources = new OpenSources();
        foreach (var station in settings.Stations)
        {
            try
            {
                await LookAtAsync(station, sources, cancellationToken);
            }
            catch (Exception error) when (error is StorageException or SchedulerException or RadarException)
            {
                // It runs again in a minute, and the nightly job reports what lasts.
                LogProblem(station, error.Message);
            }
        }
    }

    private async Task LookAtAsync(string station, OpenSources sources, CancellationToken cancel)
    {
        var window = ledger.Rules().Today.Window;
        var day = Latest(StationTable.Get(station), window);
        if (settings.Calendar.SeasonOf(station, day.Date) is null)
        {
            return;
        }

        var wasTried = false;
        if (settings.Schedule.EachMorning && StatusOf(day) != DayStatus.Done && await arrivals.AreInAsync(day, window, sources, cancel))
        {
            var jobs = maker.For([day], settings.Source, Occasion.Nightly).ConvertAll(job => job with { AreScansIn = true });
            (await runner.RunAsync(jobs, () => { }, cancel)).Problems.ForEach(problem => LogProblem(station, problem));
            wasTried = jobs.Count > 0;
        }

        if (StatusOf(day) is var status && (wasTried || status is not null))
        {
            bulletins.Add(day, hasData: status == DayStatus.Done);
        }
    }

    /// <summary>The last day whose window is over, or nearly. An evening's may end after midnight.</summary>
    private StationDay Latest(Station station, ScanWindow window)
    {
        var soon = clock.GetUtcNow() + Lead;
        var date = station.LocalDate(soon);
        while (window.On(station, date).End > soon)
        {
            date = date.AddDays(-1);
        }

        return new(station.Id, date);
    }

    private DayStatus? StatusOf(StationDay key) =>
        ledger.Read(db => db.DaysInTotals().Where(day => day.Station == key.Station && day.Date == key.Date).Select(day => (DayStatus?)day.Status).FirstOrDefault());

    [LoggerMessage(LogLevel.Warning, "The latest day of {Station} is not counted yet. {Problem}")]
    private partial void LogProblem(string station, string problem);
}
