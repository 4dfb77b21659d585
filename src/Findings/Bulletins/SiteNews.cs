using Roostcount.Findings.Sites;
using Roostcount.Surveys.Sites;

namespace Roostcount.Findings.Bulletins;

/// <summary>When a roost is new, and when it has gone. It looks only at the date itself and those before it.</summary>
internal static class SiteNews
{
    /// <summary>A site has gone on the morning that makes so many known ones in a row without a roost.</summary>
    public const int MorningsUntilGone = 5;

    // A place is in use until it has had no roost for so many days.
    private const int DaysOfUse = 14;

    // A roost is news on its first mornings of use, so many of them. A likely one will do at a place that has often had one.
    // Elsewhere their probabilities must add up to this. All three were chosen on replays of KAPX, KCLE, KGRB and KMKX.
    private const int MorningsAsNew = 3;
    private const int MorningsOfOldSite = 10;
    private const double LeastChance = 0.9;

    // Only a site that was seen on so many of its last days of use can be missed.
    private const int LeastMorningsToGo = 4;

    /// <summary>Tells whether another roost starts at this one's site or, if it has none, near it.</summary>
    public static Predicate<RoostStart> PlaceOf(SiteMap map, RoostStart roost) =>
        map.SiteOf(roost) is { } site
            ? other => map.SiteOf(other)?.Id == site.Id
            : other => other.DistanceTo(roost.XMetres, roost.YMetres) <= SiteMap.NearestMetres;

    /// <summary>The date on which it was first seen, if it is new.</summary>
    /// <param name="isThere">Whether a roost starts at the place.</param>
    /// <param name="days">By date. The last has a roost there.</param>
    public static DateOnly? NewSince(Predicate<RoostStart> isThere, IReadOnlyList<PlacedDay> days)
    {
        List<(DateOnly Date, double Chance)> seen = [];
        foreach (var day in days.Reverse().TakeWhile(day => seen.Count == 0 || seen[^1].Date.DayNumber - day.Date.DayNumber <= DaysOfUse))
        {
            if (day.Roosts.FindAll(isThere) is [_, ..] roosts)
            {
                seen.Add((day.Date, roosts.Max(roost => roost.Chance)));
            }
        }

        var isBelieved = seen.Sum(one => one.Chance) >= LeastChance || days.Count(day => day.Roosts.Exists(isThere)) - seen.Count >= MorningsOfOldSite;
        var first = seen[^1].Date;
        return seen.Count <= MorningsAsNew && isBelieved && WasEmptyBefore(first, days) ? first : null;
    }

    /// <summary>Whether the site was said to have gone after its last roost before that date.</summary>
    public static bool HadGone(StationNights nights, Site site, DateOnly date)
    {
        var sinceLast = Before(nights, site, date, DaysOfUse).AsEnumerable().Reverse().TakeWhile(night => !night.HasRoost);
        return sinceLast.Any(night => LastUseIfGone(nights, site, night.Date).Count > 0);
    }

    /// <summary>The mornings of its last days of use, if it has gone on that date; else none.</summary>
    public static List<SiteNight> LastUseIfGone(StationNights nights, Site site, DateOnly date)
    {
        var known = Before(nights, site, date.AddDays(1), 2 * DaysOfUse).FindAll(night => night.State != NightState.Unknown);
        var last = known.FindLastIndex(night => night.HasRoost);
        if (last < 0 || known.Count - 1 - last != MorningsUntilGone || known[^1].Date != date)
        {
            return [];
        }

        var used = Recent(nights, site, known[last].Date.AddDays(1));
        return used.Count >= LeastMorningsToGo ? used : [];
    }

    /// <summary>The mornings with a roost in the two weeks before a date.</summary>
    public static List<SiteNight> Recent(StationNights nights, Site site, DateOnly date) => Before(nights, site, date, DaysOfUse).FindAll(night => night.HasRoost);

    /// <summary>A roost on the first morning that was counted may have been there all along.</summary>
    private static bool WasEmptyBefore(DateOnly first, IReadOnlyList<PlacedDay> days) =>
        days.Any(day => day.TellsAbsence && day.Date < first && first.DayNumber - day.Date.DayNumber <= DaysOfUse);

    private static List<SiteNight> Before(StationNights nights, Site site, DateOnly date, int days) =>
        [.. Enumerable.Range(-days, days).Select(step => nights.On(site, date.AddDays(step)))];
}
