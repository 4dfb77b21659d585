using Roostcount.Radar;
using Roostcount.Radar.Stations;

namespace Roostcount.Tests.Radar;

public class TimeZoneTests
{
    private static readonly DateTimeOffset First = new(1991, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset End = new(2038, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static TheoryData<string> ZonesOfStations => [.. StationTable.All.Select(station => station.TimeZoneId).Distinct()];

    [Theory]
    [InlineData("KDOX", "1991-07-01T10:00:00Z", "1991-07-01T06:00:00-04:00")]
    [InlineData("KDOX", "2006-03-20T10:00:00Z", "2006-03-20T05:00:00-05:00")] // Summer time began in April until 2007.
    [InlineData("KDOX", "2007-03-11T06:59:59Z", "2007-03-11T01:59:59-05:00")]
    [InlineData("KDOX", "2007-03-11T07:00:00Z", "2007-03-11T03:00:00-04:00")]
    [InlineData("KDOX", "2024-11-03T05:59:59Z", "2024-11-03T01:59:59-04:00")]
    [InlineData("KDOX", "2024-11-03T06:00:00Z", "2024-11-03T01:00:00-05:00")]
    [InlineData("KIND", "2005-07-01T10:00:00Z", "2005-07-01T05:00:00-05:00")] // Indiana took up summer time in 2006.
    [InlineData("KIND", "2006-07-01T10:00:00Z", "2006-07-01T06:00:00-04:00")]
    [InlineData("KIWA", "2020-07-01T12:00:00Z", "2020-07-01T05:00:00-07:00")] // Arizona has none.
    [InlineData("PGUA", "2020-07-01T20:00:00Z", "2020-07-02T06:00:00+10:00")]
    [InlineData("PHKI", "2020-07-01T05:00:00Z", "2020-06-30T19:00:00-10:00")]
    public void Local_time_is_right_with_the_machines_zones_and_without(string id, string utc, string expected)
    {
        var station = StationTable.Get(id);
        var time = DateTimeOffset.Parse(utc, provider: null);
        var carried = TimeZoneInfo.ConvertTime(time, CarriedZones.Find(station.TimeZoneId));

        Assert.Equal(expected, $"{station.LocalTime(time):yyyy-MM-ddTHH:mm:sszzz}");
        Assert.Equal(expected, $"{carried:yyyy-MM-ddTHH:mm:sszzz}");
    }

    [Theory]
    [MemberData(nameof(ZonesOfStations))]
    public void A_carried_zone_agrees_with_the_machines_from_1991_to_2037(string id)
    {
        TimeZoneInfo.TryFindSystemTimeZoneById(id, out var machines);
        Needs.Or(machines?.Id, "the time zones of tzdata");
        var carried = CarriedZones.Find(id);

        // These zones change on the hour, so the second before each hour and the hour itself show every change.
        var differences = Hours()
            .SelectMany(hour => new[] { hour.AddSeconds(-1), hour })
            .Where(time => carried.GetUtcOffset(time) != machines.GetUtcOffset(time));

        Assert.Empty(differences.Take(5));
    }

    [Fact]
    public void A_carried_zone_knows_summer_time_and_the_hours_that_are_skipped_and_repeated()
    {
        var zone = CarriedZones.Find("America/Chicago");

        Assert.Equal(("America/Chicago", TimeSpan.FromHours(-6)), (zone.Id, zone.BaseUtcOffset));
        Assert.True(zone.IsDaylightSavingTime(new DateTime(2024, 7, 1)));
        Assert.False(zone.IsDaylightSavingTime(new DateTime(2024, 12, 1)));
        Assert.True(zone.IsInvalidTime(new DateTime(2024, 3, 10, 2, 30, 0)));
        Assert.True(zone.IsAmbiguousTime(new DateTime(2024, 11, 3, 1, 30, 0)));
        Assert.Equal(new DateTime(2024, 7, 1, 11, 0, 0), TimeZoneInfo.ConvertTimeToUtc(new DateTime(2024, 7, 1, 6, 0, 0), zone));
    }

    [Fact]
    public void A_zone_whose_summer_spans_the_new_year_is_carried_too()
    {
        var zone = CarriedZones.Find("Australia/Sydney");

        Assert.Equal(11, zone.GetUtcOffset(new DateTime(2024, 1, 15, 0, 0, 0, DateTimeKind.Utc)).Hours);
        Assert.Equal(10, zone.GetUtcOffset(new DateTime(2024, 7, 15, 0, 0, 0, DateTimeKind.Utc)).Hours);
    }

    [Fact]
    public void A_carried_zone_is_found_by_its_Windows_name() =>
        Assert.True(CarriedZones.Find("Eastern Standard Time").HasSameRules(CarriedZones.Find("America/New_York")));

    [Fact]
    public void A_zone_that_does_not_exist_is_refused_by_name()
    {
        var station = StationTable.Get("KDOX") with { TimeZoneId = "America/Atlantis" };

        Assert.Contains("America/Atlantis", Assert.Throws<RadarException>(() => station.TimeZone).Message);
    }

    private static IEnumerable<DateTimeOffset> Hours()
    {
        for (var hour = First; hour < End; hour = hour.AddHours(1))
        {
            yield return hour;
        }
    }
}
