using Roostcount.Radar.Volumes;
using Roostcount.Simulation;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>How a count depends on the scan pattern, under each counting rule.</summary>
internal static class PatternBench
{
    private static readonly string[] Folders = ["level2", "no-roosts"];
    private static readonly double[] Ranges = [30e3, 60e3, 90e3, 120e3];
    private static readonly BirdCounter[] Counters = [new(new()), new(new() { Rule = CountingRule.Interpolated })];

    public static Task RunAsync()
    {
        Simulated();
        Thinned();
        return Task.CompletedTask;
    }

    private static void Simulated()
    {
        Console.WriteLine("One simulated roost, as a share of the published count under pattern 32: published | interpolated");
        Console.WriteLine($"Patterns: {string.Join(" ", LayeredRoost.Patterns.Keys)}");
        foreach (var (height, range) in new[] { 0.0, 300, 800 }.SelectMany(height => Ranges.Select(range => (height, range))))
        {
            var circle = new Circle(0, range, LayeredRoost.RadiusMetres);
            var volumes = LayeredRoost
                .Patterns.Values.Select(tilts => VolumeReader.Read(new LayeredRoost(range, height).Scan(tilts), ""))
                .ToList();
            var standard = Count(Counters[0], volumes[0], [circle]);
            var shares = Counters.Select(counter =>
                string.Join(" ", volumes.Select(volume => $"{Count(counter, volume, [circle]) / standard:0.00}"))
            );
            Console.WriteLine($"{height,4} m {range / 1000,4} km: {string.Join(" | ", shares)}");
        }
    }

    /// <summary>Without their tilts at 0.9° and 1.8°, dense scans have about one tilt to a degree.</summary>
    private static void Thinned()
    {
        var ratios = (
            from folder in Folders
            from path in Directory.GetFiles(Shared($"data/{folder}"), "*_V06*")
            let volume = VolumeReader.ReadFile(path)
            where volume.Pattern is 12 or 212 or 215 or 35
            let thin = volume with
            {
                Sweeps = [.. volume.Sweeps.Where(sweep => Math.Round(sweep.Cut.ElevationDegrees, 1) is not (0.9 or 1.8))],
            }
            from range in Ranges
            let circles = Enumerable
                .Range(0, 8)
                .Select(step => new Circle(range * Math.Sin(step * Math.PI / 4), range * Math.Cos(step * Math.PI / 4), 10e3))
                .ToList()
            where Count(Counters[0], thin, circles) > 1000
            select (
                Range: range,
                Ratios: Array.ConvertAll(Counters, counter => Count(counter, volume, circles) / Count(counter, thin, circles))
            )
        ).ToLookup(ratio => ratio.Range, ratio => ratio.Ratios);

        Console.WriteLine(
            "Real dense scans, as a share of their count without 0.9° and 1.8°; median (quartiles): published | interpolated"
        );
        foreach (var range in ratios.OrderBy(range => range.Key))
        {
            var rules = Counters.Select((_, rule) => range.Select(both => both[rule]).Order().ToList());
            var spreads = rules.Select(sorted =>
                $"{sorted[sorted.Count / 2]:0.00} ({sorted[sorted.Count / 4]:0.00} to {sorted[3 * sorted.Count / 4]:0.00})"
            );
            Console.WriteLine($"{range.Key / 1000,4} km, {range.Count()} scans: {string.Join(" | ", spreads)}");
        }
    }

    private static double Count(BirdCounter counter, Volume volume, List<Circle> circles)
    {
        var sweeps = counter.Prepare(volume, []);
        return circles.Sum(circle => counter.Count(sweeps, circle));
    }
}
