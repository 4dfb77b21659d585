using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;
using Roostcount.Radar.Compression;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Volumes;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;
using static Roostcount.Bench.Yardstick;

namespace Roostcount.Bench;

/// <summary>What each further scan costs, warm and on all cores, and where that time goes.</summary>
internal static class ScanBench
{
    private const int Scans = 12;
    private static readonly Circle[] Circles =
    [
        new(-40e3, 30e3, 10e3),
        new(50e3, -70e3, 15e3),
        new(20e3, 25e3, 8e3),
        new(-90e3, -10e3, 12e3),
        new(5e3, 110e3, 9e3),
    ];

    public static async Task RunAsync()
    {
        var file = await File.ReadAllBytesAsync(LargeScan);
        using var source = new SourceSettings { Location = Path.GetDirectoryName(LargeScan)! }.Open();
        using var detector = new RoostDetector(new() { Device = Device.Cpu }, NullLogger<RoostDetector>.Instance);
        var counter = new BirdCounter(new());
        var day = new DayCounter(detector, counter, new([]), new(), new(), NullLogger<DayCounter>.Instance);
        var scans = Enumerable
            .Range(0, Scans)
            .Select(index => new ScanRef(
                Path.GetFileName(LargeScan),
                DateTimeOffset.UnixEpoch.AddMinutes(5 * index),
                file.Length
            ))
            .ToList();

        Report("from file to detections", await SecondsAsync(() => Work([])) / Scans);
        Report("all of a day's work, with five circles counted", await SecondsAsync(() => Work(Circles)) / Scans);
        Report("decoding every moment of every cut", await SecondsAsync(() => VolumeReader.ReadFile(LargeScan)));

        var volume = VolumeReader.Read(file, "", FrameRenderer.Request);
        var (frame, sweeps) = (FrameRenderer.Render(volume), counter.Prepare(VolumeReader.Read(file, ""), []));
        Report(
            "  part: decoding a frame's three cuts",
            await SecondsAsync(() => VolumeReader.Read(file, "", FrameRenderer.Request))
        );
        Report("  part, one core: rendering", await SecondsAsync(() => FrameRenderer.Render(volume)));
        Report("  part, one core: masking rain", await SecondsAsync(() => counter.Variants.Prepare(volume, [])));
        Report(
            "  part, one core: the network",
            await SecondsAsync(() => detector.DetectAsync([(default, Task.FromResult<Frame?>(frame))], 0.3))
        );
        Report(
            "  part, one core: counting five circles",
            await SecondsAsync(() => Array.ConvertAll(Circles, circle => counter.Count(sweeps, circle)))
        );
        Report(
            "  part, one core: their variants",
            await SecondsAsync(() => Array.ConvertAll(Circles, circle => counter.Variants.Count(sweeps, circle, hasUnreadCuts: false)))
        );
        await Decoders(file);
        PyArt();

        async Task Work(Circle[] circles)
        {
            var open = scans.ConvertAll(scan => new OpenScan(source, scan, counter));
            await day.DetectAsync(open, default);
            await Parallel.ForEachAsync(open, async (scan, cancel) => await scan.CountAsync([.. circles.Select(circle => new Box(scan.Scan.Time, circle))], _ => true, cancel));
        }
    }

    /// <summary>The usual reader in this field, where ROOSTCOUNT_PYART or the PATH has a Python with it.</summary>
    private static void PyArt()
    {
        const string Script = """
            import statistics, sys, timeit, pyart
            print(statistics.median(timeit.repeat(lambda: pyart.io.read_nexrad_archive(sys.argv[1]), number=1, repeat=3)))
            """;
        try
        {
            var output = Execute(Environment.GetEnvironmentVariable("ROOSTCOUNT_PYART") ?? "python3", "-c", Script, LargeScan);
            Report("Py-ART decoding every moment of every cut", double.Parse(output.Trim().Split('\n')[^1], CultureInfo.InvariantCulture));
        }
        catch (InvalidOperationException)
        {
            Console.WriteLine("Py-ART was not timed. Set ROOSTCOUNT_PYART to a Python that has it.");
        }
    }

    private static async Task Decoders(byte[] file)
    {
        List<byte[]> records = [];
        for (var at = 24; at < file.Length; at += 4 + records[^1].Length)
        {
            records.Add(
                file[(at + 4)..(at + 4 + Math.Abs(System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at))))]
            );
        }

        Report(
            "bzip2 alone, one core: ours",
            await SecondsAsync(() =>
                records.ForEach(record =>
                {
                    using var bytes = new PooledBytes(int.MaxValue, "");
                    Trace.Assert(Bzip2.TryUnpack(record, bytes));
                })
            )
        );
        Report(
            "bzip2 alone, one core: SharpZipLib",
            await SecondsAsync(() =>
                records.ForEach(record =>
                    ICSharpCode.SharpZipLib.BZip2.BZip2.Decompress(new MemoryStream(record), Stream.Null, isStreamOwner: false)
                )
            )
        );
    }
}
