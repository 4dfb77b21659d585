using System.Diagnostics.Metrics;
using Roostcount.Surveys.Queries;

namespace Roostcount.Worker.Monitoring;

/// <summary>The instruments listed in docs/operation.md.</summary>
internal sealed class Metrics : IDisposable
{
    private readonly Meter _meter;
    private readonly Counter<long> _days;
    private readonly Counter<long> _lostScans;
    private readonly Histogram<double> _daySeconds;
    private readonly TimeProvider _clock;
    private long _lastWholeNight;

    public Metrics(SurveyTotals totals, Downloads downloads, TimeProvider clock)
    {
        _meter = new Meter(Name);
        _clock = clock;
        _days = _meter.CreateCounter<long>("roostcount.days", description: "Station-days tried, by result.");
        _lostScans = _meter.CreateCounter<long>("roostcount.scans.lost", description: "Scans that could not be read.");
        _daySeconds = _meter.CreateHistogram<double>("roostcount.day.duration", "s", "The time to count one station-day.");
        _meter.CreateObservableCounter(
            "roostcount.fetched",
            () => downloads.Bytes,
            "By",
            "What was fetched of scans to count them."
        );
        _meter.CreateObservableGauge(
            "roostcount.days.failed",
            () => totals.All().Sum(total => total.DaysFailed),
            description: "Days that wait for another try."
        );
        _meter.CreateObservableGauge(
            "roostcount.days.waiting",
            () => totals.All().Sum(total => total.Waiting.Count),
            description: "Days that wait to be screened."
        );
        _meter.CreateObservableGauge(
            "roostcount.night.last_success",
            () => _lastWholeNight,
            "s",
            "When this worker last ran the nightly job without a failure, in Unix time."
        );
    }

    public static string Name => "roostcount";

    public void DayEnded(string station, string result) => _days.Add(1, new("station", station), new("result", result));

    public void DayCounted(TimeSpan took, int lostScans)
    {
        _daySeconds.Record(took.TotalSeconds);
        _lostScans.Add(lostScans);
    }

    public void NightSucceeded() => _lastWholeNight = _clock.GetUtcNow().ToUnixTimeSeconds();

    public void Dispose() => _meter.Dispose();
}
