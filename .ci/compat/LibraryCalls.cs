using Microsoft.Extensions.Logging.Abstractions;
using Roostcount.Measurement;
using Roostcount.Measurement.Sampling;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Tracking;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Compat;

/// <summary>Uses the libraries that need no database.</summary>
internal static class LibraryCalls
{
    public static void UseRadar()
    {
        var scan = ScanName.Parse("KDOX20111001_110612_V04.gz")!.Value;
        var station = StationTable.Get(scan.Station);
        Expect.Equal("America/New_York", station.TimeZone.Id, "the station's zone");
        Expect.Equal(new TimeSpan(7, 6, 12), station.LocalTime(scan.Time).TimeOfDay, "the scan's local time");

        var (start, end) = new ScanWindow().On(station, station.LocalDate(scan.Time));
        Expect.That(start < scan.Time && scan.Time < end, "the scan lies in the window around sunrise");
    }

    public static void UseTracking()
    {
        var circle = new Circle(XMetres: 10_000, YMetres: 20_000, RadiusMetres: 3_000);
        var box = new Box(DateTimeOffset.UnixEpoch, circle);
        Expect.Equal(circle, box.ToStored().Circle(), "a stored box's circle");

        using var detector = new RoostDetector(new() { Device = Device.Cpu }, NullLogger<RoostDetector>.Instance);
        Expect.Equal(Device.Cpu, detector.Device, "the detector's device");
    }

    public static void UseMeasurement()
    {
        double?[] detected = [10, 0, 40, 25];
        double[] screened = [12, 3, 35, 30];
        var survey = new Survey(new DetectorCounts(detected), Sampler.Adaptive());
        var random = new Random(Seed: 1);
        while (survey.UnitsLeft > 0)
        {
            var unit = survey.Draw(random).Unit!.Value;
            survey.Label(unit, screened[unit]);
        }

        Expect.Equal(screened.Sum(), survey.Estimate().Total, "the total of a survey that is labelled whole");
    }
}
