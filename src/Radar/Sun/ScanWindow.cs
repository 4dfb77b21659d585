using System.ComponentModel.DataAnnotations;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;

namespace Roostcount.Radar.Sun;

/// <summary>Which scans make up a station-day.</summary>
public sealed record ScanWindow
{
    public SunEvent Event { get; init; } = SunEvent.Sunrise;

    [Range(0, 240)]
    public int MinutesBefore { get; init; } = 30;

    [Range(0, 240)]
    public int MinutesAfter { get; init; } = 90;

    [Range(1, 60)]
    public int MinutesBetweenScans { get; init; } = 3;

    public (DateTimeOffset Start, DateTimeOffset End) On(Station station, DateOnly date)
    {
        var sun = SunTimes.Of(Event, station, date);
        return (sun.AddMinutes(-MinutesBefore), sun.AddMinutes(MinutesAfter));
    }

    /// <summary>The scans of a local date, in time order. They may lie under two UTC dates.</summary>
    public async Task<IReadOnlyList<ScanRef>> ListAsync(
        IScanSource source,
        Station station,
        DateOnly date,
        CancellationToken cancel
    )
    {
        var (start, end) = On(station, date);
        List<ScanRef> listed = [];
        for (var day = start.UtcDateTime.Date; day <= end.UtcDateTime.Date; day = day.AddDays(1))
        {
            listed.AddRange(await source.ListAsync(station.Id, DateOnly.FromDateTime(day), cancel));
        }

        // Of two copies of one scan, the larger is the more complete.
        var inWindow = listed
            .Where(scan => scan.Time >= start && scan.Time <= end)
            .OrderBy(scan => scan.Time)
            .ThenByDescending(scan => scan.Bytes)
            .ThenBy(scan => scan.Key, StringComparer.Ordinal);
        List<ScanRef> chosen = [];
        foreach (var scan in inWindow)
        {
            if (chosen.Count == 0 || scan.Time - chosen[^1].Time >= TimeSpan.FromMinutes(MinutesBetweenScans))
            {
                chosen.Add(scan);
            }
        }

        return chosen;
    }
}
