using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Worker.Configuration;
using Roostcount.Worker.Processing;

namespace Roostcount.Worker.Scheduling;

/// <summary>The days of a station that need work. It goes by what is stored, so a missed night needs no special care.</summary>
internal sealed class DueDays(Database database, SeasonCalendar calendar, DayProcessor processor, ScheduleSettings schedule, TimeProvider clock)
{
    /// <summary>A season that ended no longer ago than this is still completed.</summary>
    private const int CatchUpDays = 90;

    public List<StationDay> Of(string station)
    {
        var today = StationTable.Get(station).LocalDate(clock.GetUtcNow());
        var recent = Season.Between(today.AddDays(-CatchUpDays), today).Select(date => calendar.SeasonOf(station, date)).OfType<Season>();
        var first = recent.Select(season => season.First).Append(schedule.Since ?? today).Min();
        var stored = database.Read(db => db.Days.Where(day => day.Station == station && (day.Date >= first || day.Status == DayStatus.Failed))
            .Select(day => new { day.Date, day.Status, day.TriedAt }).ToDictionary(day => day.Date));
        return
        [
            .. from date in Season.Between(first, today).Where(date => calendar.SeasonOf(station, date) is not null).Union(stored.Keys).Order()
               let key = new StationDay(station, date)
               let day = stored.GetValueOrDefault(date)
               where day is null ? !processor.IsTooEarly(key) : day.Status == DayStatus.Failed || !processor.IsSettled(key, day.TriedAt)
               select key,
        ];
    }
}
