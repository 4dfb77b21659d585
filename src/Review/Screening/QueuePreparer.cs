using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Roostcount.Review.Frames;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Changes;

namespace Roostcount.Review.Screening;

/// <summary>Prepares the days at the head of the queue before anyone opens them.</summary>
internal sealed partial class QueuePreparer(
    DayViewer viewer,
    ReviewRecorder recorder,
    SurveyQueue queue,
    PreparedDays prepared,
    ReviewSettings settings,
    ILogger<QueuePreparer> logger
) : BackgroundService
{
    // More than a stormy day of full-size scans takes, so that the head of the queue never evicts itself.
    private const int MegabytesPerDay = 150;
    private const int MostDaysAhead = 50;

    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(30);

    private readonly SemaphoreSlim _woken = new(0);
    private readonly Dictionary<(string, DateOnly), DateTime> _failedAt = [];

    /// <summary>Tells it that the queue has changed.</summary>
    public void Wake() => _woken.Release();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var isWarm = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                foreach (var draw in queue.Waiting().Take(Math.Clamp(settings.CacheMegabytes / MegabytesPerDay, 1, MostDaysAhead)))
                {
                    await PrepareAsync(draw, stoppingToken);
                    if (!isWarm)
                    {
                        recorder.WarmUp(draw);
                        isWarm = true;
                    }
                }
            }
            catch (StorageException error)
            {
                LogFailed("the queue", error.Message);
            }

            await _woken.WaitAsync(Interval, stoppingToken);
            while (_woken.Wait(0, stoppingToken)) { }
        }
    }

    private async Task PrepareAsync(WaitingDraw draw, CancellationToken cancel)
    {
        if (DateTime.UtcNow - _failedAt.GetValueOrDefault((draw.Station, draw.Date)) > RetryAfter)
        {
            try
            {
                await prepared.AtHandAsync(viewer.ToShow(draw.Station, draw.Date), cancel);
            }
            catch (ReviewException error)
            {
                _failedAt[(draw.Station, draw.Date)] = DateTime.UtcNow;
                LogFailed($"{draw.Station} {draw.Date.Iso()}", error.Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not prepare {What} for screening. {Problem}")]
    private partial void LogFailed(string what, string problem);
}
