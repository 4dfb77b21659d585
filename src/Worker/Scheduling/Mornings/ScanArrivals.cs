using Roostcount.Radar;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling.Mornings;

/// <summary>Watches a source for the last scan of each station's window. What it remembers is only this worker's.</summary>
internal sealed class ScanArrivals(SourceSettings source, TimeProvider clock)
{
    // Scans come at least every ten minutes, so after this long without one the radar or the archive has stopped.
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(11);

    // A day that was tried and is still unknown is listed only this often.
    private static readonly TimeSpan BetweenLateLooks = TimeSpan.FromMinutes(3);

    private readonly Dictionary<string, Look> _looks = [];

    /// <summary>Whether the day should be counted now. It says so once for each number of scans.</summary>
    public async Task<bool> AreInAsync(StationDay day, ScanWindow window, OpenSources sources, CancellationToken cancel)
    {
        var now = clock.GetUtcNow();
        var last = _looks.GetValueOrDefault(day.Station) is { } own && own.Date == day.Date ? own : null;
        if (last is { WasTried: true } && (now - last.At).Duration() < BetweenLateLooks)
        {
            return false;
        }

        var station = StationTable.Get(day.Station);
        var times = await ListAsync(station, day.Date, window, sources, cancel);
        var look = last is not null && last.Scans == times.Count ? last with { At = now } : new(day.Date, times.Count, Since: now, At: now, WasTried: false);
        var end = window.On(station, day.Date).End;
        var isDue = !look.WasTried && now >= end && (ReachTo(end, times) || now - look.Since >= Silence);
        _looks[day.Station] = look with { WasTried = look.WasTried || isDue };
        return isDue;
    }

    /// <summary>Whether the next scan, at the radar's latest pace, begins after the end.</summary>
    private static bool ReachTo(DateTimeOffset end, List<DateTimeOffset> times) =>
        times is [.., var third, var second, var last] && last + TimeSpan.FromTicks(Math.Min((last - second).Ticks, (second - third).Ticks)) > end;

    private async Task<List<DateTimeOffset>> ListAsync(Station station, DateOnly date, ScanWindow window, OpenSources sources, CancellationToken cancel)
    {
        try
        {
            return [.. (await window.ListAsync(sources[source], station, date, cancel)).Select(scan => scan.Time)];
        }
        catch (ScanSourceException)
        {
            // If that lasts, the try that follows the silence records it.
            return [];
        }
    }

    /// <param name="Since">When it was first seen to have so many scans.</param>
    private sealed record Look(DateOnly Date, int Scans, DateTimeOffset Since, DateTimeOffset At, bool WasTried);
}
