using Roostcount.Radar.Sources;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>What share of each real file in bzip2 records is fetched, and in how many requests.</summary>
internal static class DownloadBench
{
    private static readonly (string What, Circle[] Circles)[] Needs =
    [
        ("a frame", []),
        ("with a roost at 100 km", [new(0, 100e3, 8e3)]),
        ("with one at 50 km", [new(0, 50e3, 8e3)]),
        ("with every tilt", [default]),
    ];

    public static async Task RunAsync()
    {
        using var folder = new SourceSettings { Location = Shared("data") }.Open();
        var scans = Directory
            .GetFiles(Shared("data"), "*_V06", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(path => new ScanRef(Path.GetRelativePath(Shared("data"), path), default, new FileInfo(path).Length))
            .ToList();
        foreach (var (what, circles) in Needs)
        {
            List<(long Bytes, double Share, int Requests)> costs = [];
            foreach (var scan in scans)
            {
                List<long> requests = [];
                using var source = new MeteredSource(folder, requests.Add);
                using var open = new OpenScan(source, scan, new BirdCounter(new()));
                await open.RenderAsync(default);
                await open.ReadSweepsAsync(circles, default);
                costs.Add((requests.Sum(), (double)requests.Sum() / scan.Bytes, requests.Count));
            }

            var shares = costs.Select(cost => cost.Share).Order().ToList();
            Console.WriteLine(
                $"{what}: {(double)costs.Sum(cost => cost.Bytes) / scans.Sum(scan => scan.Bytes):P0} of {scans.Count} files, from {shares[0]:P0} to {shares[^1]:P0}, "
                    + $"in {costs.Average(cost => cost.Requests):0} requests and at most {costs.Max(cost => cost.Requests)}"
            );
        }
    }
}
