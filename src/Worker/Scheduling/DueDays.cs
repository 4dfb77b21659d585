using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>The days of a station that need work. It goes by what is stored, so a missed night needs no special care.</summary>
internal sealed class DueDays(Ledger ledger, SeasonCalendar calendar, ScheduleSettings schedule, TimeProvider clock)
{
    /// <summary>A season that ended no longer ago than this is still completed.</summary>
    private const int CatchUpDays = 90;

    // The wait after a failure doubles with each further one, up to about ten hours.
    private const int FirstWaitMinutes = 10;
    private const int MostDoublings = 6;

    /// <summary>
    /// New days come first and those that have failed most come last, so that a few hopeless days cannot hold up the rest.
    /// </summary>
    /// <param name="backsOff">Leaves out days that failed too recently: 10 minutes ago at first, doubling up to about ten hours.</param>
    public List<StationDay> Of(string station, bool onlyFailed, bool backsOff)
    {
        var now = clock.GetUtcNow();
        var today = StationTable.Get(station).LocalDate(now);
        var recent = Season.Between(today.AddDays(-CatchUpDays), today).Select(date => calendar.SeasonOf(station, date));
        var first = recent.OfType<Season>().Select(season => season.First).Append(schedule.Since ?? today).Min();
        var (stored, rules) = ledger.Read(db => (Stored(db, station, first), ledger.Rules(db).Today));
        var inSeason = Season.Between(first, today).Where(date => calendar.SeasonOf(station, date) is not null);
        return
        [
            .. from date in inSeason.Union(stored.Keys)
            let key = new StationDay(station, date)
            let day = stored.GetValueOrDefault(date)
            where !DayProcessor.IsTooEarly(key, rules, now)
            where
                day?.Failures > 0
                    ? !backsOff || HasWaited(day, now.UtcDateTime)
                    : !onlyFailed && NeedsLook(key, day, rules, now.UtcDateTime)
            orderby day?.Failures ?? -1, date
            select key,
        ];
    }

    /// <summary>The recent days, and of the older ones those that a source may yet mend.</summary>
    private static Dictionary<DateOnly, StoredDay> Stored(RoostContext db, string station, DateOnly first)
    {
        var passedOver = db
            .ImportEntries.Where(entry => entry.Station == station && entry.Date >= first)
            .Where(entry => !db.Withdrawals.Any(one => one.Kind == Withdrawable.Import && one.TargetId == entry.ImportId))
            .Select(entry => new { entry.Date, entry.Claim })
            .AsEnumerable()
            .GroupBy(entry => entry.Date, entry => entry.Claim)
            .Where(claims => claims.All(claim => claim == Claim.Implied))
            .Select(claims => claims.Key)
            .ToHashSet();
        return (
            from day in db.DaysInTotals()
            where day.Station == station
            where day.Date >= first || day.Failures > 0 || (day.Status == DayStatus.NoData && day.Origin == DayOrigin.Radar)
            select new StoredDay(
                day.Date,
                day.Origin,
                day.Gap,
                day.Failures,
                day.Status != DayStatus.Done || day.LostScans > 0,
                day.TriedAt,
                false
            )
        ).ToDictionary(day => day.Date, day => day with { IsOnlyPassedOver = passedOver.Contains(day.Date) });
    }

    // A time of trying that is still to come was written by a clock that was ahead, and proves nothing.
    private static bool HasWaited(StoredDay day, DateTime now) =>
        day.TriedAt > now || now >= day.TriedAt.AddMinutes(FirstWaitMinutes << Math.Min(day.Failures - 1, MostDoublings));

    private bool NeedsLook(StationDay key, StoredDay? day, CountingRules rules, DateTime now)
    {
        if (day?.Origin != DayOrigin.Radar)
        {
            return day is null || day.IsOnlyPassedOver;
        }

        var lastScansDue = rules
            .Window.On(StationTable.Get(key.Station), key.Date)
            .End.UtcDateTime.AddDays(schedule.LateScanDays);
        return day.LacksScans || day.Gap == Gap.OldCount || day.TriedAt < lastScansDue || day.TriedAt > now;
    }

    private sealed record StoredDay(
        DateOnly Date,
        DayOrigin Origin,
        Gap? Gap,
        int Failures,
        bool LacksScans,
        DateTime TriedAt,
        bool IsOnlyPassedOver
    );
}
