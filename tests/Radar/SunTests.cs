using System.Globalization;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;

namespace Roostcount.Tests.Radar;

public class SunTests
{
    [Theory]
    [InlineData("KDOX", "2011-10-01T10:57:24Z")]
    [InlineData("KCLE", "2015-08-19T10:40:17Z")]
    [InlineData("KTLX", "2019-07-15T11:25:35Z")]
    [InlineData("KRTX", "2009-09-22T13:59:15Z")]
    public void Sunrise_agrees_with_the_published_pipeline(string station, string published)
    {
        var expected = DateTimeOffset.Parse(published, CultureInfo.InvariantCulture);
        var sunrise = SunTimes.Of(SunEvent.Sunrise, StationTable.Get(station), DateOnly.FromDateTime(expected.UtcDateTime));
        Assert.InRange((sunrise - expected).TotalSeconds, -10, 10);
    }

    [Fact]
    public void Every_station_has_its_sunrise_on_the_local_date_all_year_and_across_daylight_saving()
    {
        DateOnly[] dates = [new(2025, 3, 9), new(2025, 6, 21), new(2025, 11, 2), new(2025, 12, 21)];
        Assert.All(StationTable.All, station => Assert.All(dates, date =>
            {
                var sunrise = SunTimes.Of(SunEvent.Sunrise, station, date);
                Assert.Equal(date, station.LocalDate(sunrise));
                Assert.InRange((SunTimes.Of(SunEvent.Sunset, station, date) - sunrise).TotalHours, 3, 23);
            }));
    }

    [Fact]
    public async Task A_sunset_window_takes_scans_from_two_UTC_dates_at_most_one_in_three_minutes()
    {
        using var lab = new Lab();

        // Sunset at KEWX on 2025-10-15 is at 00:01 UTC on the 16th.
        string[] names =
        [
            "KEWX20251015_232000_V06",
            "KEWX20251015_234000_V06",
            "KEWX20251015_234200_V06",
            "KEWX20251015_235900_V06_MDM",
            "KEWX20251016_001000_V06.gz",
            "KEWX20251016_002000.tar",
            "KEWX20251016_014000_V06",
            "KGRK20251016_003000_V06",
        ];
        Assert.All(names, name => File.WriteAllText(Path.Combine(lab.Scans, name), "x"));
        using var source = new SourceSettings { Location = lab.Scans }.Open();

        var scans = await new ScanWindow { Event = SunEvent.Sunset }.ListAsync(
            source,
            StationTable.Get("kewx"),
            new(2025, 10, 15),
            default
        );

        Assert.Equal(["KEWX20251015_234000_V06", "KEWX20251016_001000_V06.gz"], scans.Select(scan => scan.Name));
    }

    [Fact]
    public void Places_convert_to_latitude_and_longitude_and_back()
    {
        var station = StationTable.Get("KDOX");
        var (latitude, longitude) = station.Locate(0, 111_195);
        Assert.Equal(station.Latitude + 1, latitude, 0.001);
        Assert.Equal(station.Longitude, longitude, 0.001);

        (latitude, longitude) = station.Locate(-90_000, 40_000);
        var (x, y) = station.Project(latitude, longitude);
        Assert.Equal(-90_000, x, 1.0);
        Assert.Equal(40_000, y, 1.0);
    }
}
