using Roostcount.Radar.Stations;

namespace Roostcount.Surveys.Basics;

internal static class Clocks
{
    /// <summary>The time as the database stores it, in UTC.</summary>
    public static DateTime UtcNow(this TimeProvider clock) => clock.GetUtcNow().UtcDateTime;

    /// <summary>The local date at a station.</summary>
    public static DateOnly TodayAt(this TimeProvider clock, string station) =>
        StationTable.Get(station).LocalDate(clock.GetUtcNow());
}
