using Roostcount.Import.Files;
using Roostcount.Measurement.Replay;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>One 200-label trial on one core, on a real table and on that table repeated.</summary>
internal static class MeasurementBench
{
    public static async Task RunAsync()
    {
        var real = CountTableFile.Read(Shared("data/day-counts/KCLE.csv"));
        foreach (var method in new[] { Method.Active, Method.Adaptive, Method.Planned })
        {
            foreach (var units in new[] { real.Truth.Count, 10_000, 100_000 })
            {
                var table = new CountTable(
                    real.Name,
                    Repeated(units, unit => real.Truth[unit]),
                    real.Detectors.Select(detector => (detector.Labels, Repeated(units, unit => detector.Counts[unit]!.Value))),
                    Repeated(units, unit => real.Dates![unit])
                );
                var options = new ReplayOptions(method) { Trials = Math.Max(1, 10_000 / units), Threads = 1 };
                var seconds = await SecondsAsync(() => Replayer.Run(table, [200], options)) / options.Trials;
                Report($"{method}, {units} units: {seconds * 1e6 / units:0.0} µs a unit", seconds);
            }
        }

        await DesignBench.TimeAsync();

        T[] Repeated<T>(int units, Func<int, T> value) =>
            [.. Enumerable.Range(0, units).Select(unit => value(unit % real.Truth.Count))];
    }
}
