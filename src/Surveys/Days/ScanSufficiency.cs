using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Days;

/// <summary>When a morning has too few scans for its count to mean anything.</summary>
internal static class ScanSufficiency
{
    private const int LeastScansForZero = 3;

    // Roosts leave within this of sunrise, and the slowest scan pattern takes ten minutes.
    private const int RoostingMinutes = 45;
    private const int SlowestScanMinutes = 10;

    // A ring shows for about this long, so that a whole roost can hide in such a gap.
    private static readonly TimeSpan RingLife = TimeSpan.FromMinutes(30);

    /// <summary>Null if enough of the listed scans could be read.</summary>
    public static string? WhyMostlyLost(DayCount count)
    {
        var usable = count.Scans.Where(scan => scan.Problem is null).ToList();
        var half = count.Scans.Count / 2.0;
        if (usable.Sum(scan => scan.Coverage ?? 1) <= half)
        {
            return $"Half or more of its {count.Scans.Count} scans are unreadable, or lack part of their lowest sweep.";
        }

        var isMostlyDamaged = usable.Count(scan => scan.Damage is null) <= half;
        var hasUncountedTrack = count.Tracks.Any(track => track.Dropped is null && track.Boxes.All(box => box.IsUncovered));
        if (isMostlyDamaged && hasUncountedTrack)
        {
            return "Its scans are so damaged that a track cannot be counted on any of them.";
        }

        var longestLoss = LongestLoss(count);
        return longestLoss >= RingLife ? $"Its scans are unreadable for {longestLoss.TotalMinutes:0} minutes in a row." : null;
    }

    /// <summary>Whether the detector found nothing only because it had next to nothing to look at.</summary>
    public static bool IsTooThinForZero(DayCount count, StationDay day, RulesInForce rules)
    {
        if (count.Tracks.Count > 0)
        {
            return false;
        }

        var window = rules.Behind(count.Settings).Window;
        var sun = SunTimes.Of(window.Event, StationTable.Get(day.Station), day.Date);
        var minutes = Math.Min(window.MinutesBefore, RoostingMinutes) + Math.Min(window.MinutesAfter, RoostingMinutes);
        var expected = minutes / Math.Max(window.MinutesBetweenScans, SlowestScanMinutes);
        var found = count.Scans.Count(scan =>
            scan.Problem is null && Math.Abs((scan.Time - sun).TotalMinutes) <= RoostingMinutes
        );
        return found < Math.Min(LeastScansForZero, expected);
    }

    /// <summary>Whether a ring could have come and gone between its usable scans, at the time when roosts leave.</summary>
    public static bool HasHole(DayCount count, StationDay day, RulesInForce rules)
    {
        var window = rules.Behind(count.Settings).Window;
        var sun = SunTimes.Of(window.Event, StationTable.Get(day.Station), day.Date);
        var first = sun.AddMinutes(-Math.Min(window.MinutesBefore, RoostingMinutes));
        var last = sun.AddMinutes(Math.Min(window.MinutesAfter, RoostingMinutes));
        var seen = count.Scans.Where(scan => scan.Problem is null && scan.Time > first && scan.Time < last);
        List<DateTimeOffset> times = [first, .. seen.Select(scan => scan.Time), last];
        return times.Zip(times.Skip(1)).Any(pair => pair.Second - pair.First >= RingLife);
    }

    private static TimeSpan LongestLoss(DayCount count)
    {
        var longest = TimeSpan.Zero;
        DateTimeOffset? lostSince = null;
        foreach (var scan in count.Scans)
        {
            if (scan.Time - lostSince is { } loss && loss > longest)
            {
                longest = loss;
            }

            lostSince = scan.Problem is null ? null : lostSince ?? scan.Time;
        }

        return longest;
    }
}
