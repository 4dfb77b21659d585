using NodaTime;
using NodaTime.TimeZones;
using static System.TimeZoneInfo;

namespace Roostcount.Radar.Stations;

/// <summary>
/// The IANA time zones that the program carries, for Windows and for machines without tzdata.
/// The first use costs about 50 ms, so nothing is loaded until a zone is asked for.
/// </summary>
internal static class CarriedZones
{
    // Outside these years a zone keeps its standard time. NEXRAD's archive begins in 1991.
    private const int FirstYear = 1980;
    private const int LastYear = 2099;

    /// <summary>Null if no zone has this id.</summary>
    /// <param name="id">An IANA name, or a Windows one such as Eastern Standard Time.</param>
    public static TimeZoneInfo? Find(string id)
    {
        var zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(id) ?? ByWindowsName(id);
        if (zone is null)
        {
            return null;
        }

        var baseOffset = zone.GetZoneInterval(StartOf(LastYear)).StandardOffset;
        var rules = new List<AdjustmentRule>();
        for (var year = FirstYear; year <= LastYear; year++)
        {
            rules.AddRange(RulesOf(zone, year, baseOffset));
        }

        return CreateCustomTimeZone(id, baseOffset.ToTimeSpan(), id, id, id, [.. rules]);
    }

    private static DateTimeZone? ByWindowsName(string name) =>
        TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(name, out var id) ? DateTimeZoneProviders.Tzdb[id] : null;

    private static IEnumerable<AdjustmentRule> RulesOf(DateTimeZone zone, int year, Offset baseOffset)
    {
        var wholeYear = new Interval(StartOf(year), StartOf(year + 1));
        var periods = zone.GetZoneIntervals(wholeYear).ToList();
        if (periods is [var before, var summer, var after] && IsSummerTime(before, summer, after))
        {
            return [SummerRule(wholeYear, summer, baseOffset)];
        }

        // One rule holds at most one summer, so any other year takes a rule for each offset that it had.
        return periods
            .Where(period => period.WallOffset != baseOffset)
            .Select(period => SteadyRule(Within(wholeYear, period), period.WallOffset - baseOffset));
    }

    private static bool IsSummerTime(ZoneInterval before, ZoneInterval summer, ZoneInterval after) =>
        summer.Savings > Offset.Zero && before.WallOffset == summer.StandardOffset && after.WallOffset == summer.StandardOffset;

    private static AdjustmentRule SummerRule(Interval year, ZoneInterval summer, Offset baseOffset)
    {
        // Each change is given by what the clock shows just before it.
        var begins = Transition(summer.Start.WithOffset(summer.StandardOffset).LocalDateTime);
        var ends = Transition(summer.IsoLocalEnd);
        return Rule(year, summer.Savings, begins, ends, summer.StandardOffset - baseOffset);
    }

    private static AdjustmentRule SteadyRule(Interval span, Offset fromBase)
    {
        // A rule must have two different transitions. TimeZoneInfo takes this pair to mean that there are none.
        var begins = TransitionTime.CreateFixedDateRule(DateTime.MinValue, month: 1, day: 1);
        var ends = TransitionTime.CreateFixedDateRule(DateTime.MinValue.AddMilliseconds(1), month: 1, day: 1);
        return Rule(span, Offset.Zero, begins, ends, fromBase);
    }

    private static AdjustmentRule Rule(Interval span, Offset savings, TransitionTime begins, TransitionTime ends, Offset fromBase)
    {
        var first = span.Start.ToDateTimeUtc();
        var last = span.End.ToDateTimeUtc().AddTicks(-1);
        return AdjustmentRule.CreateAdjustmentRule(first, last, savings.ToTimeSpan(), begins, ends, fromBase.ToTimeSpan());
    }

    private static TransitionTime Transition(LocalDateTime clock) =>
        TransitionTime.CreateFixedDateRule(new DateTime(clock.TickOfDay), clock.Month, clock.Day);

    private static Interval Within(Interval year, ZoneInterval period)
    {
        var start = period.HasStart ? Instant.Max(period.Start, year.Start) : year.Start;
        var end = period.HasEnd ? Instant.Min(period.End, year.End) : year.End;
        return new(start, end);
    }

    private static Instant StartOf(int year) =>
        Instant.FromUtc(year, monthOfYear: 1, dayOfMonth: 1, hourOfDay: 0, minuteOfHour: 0);
}
