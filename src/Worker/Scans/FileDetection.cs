using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Volumes;
using Roostcount.Tracking;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Scans;

/// <summary>Finds the rings in scan files. Those of one station are taken as a sequence, in the order of their times.</summary>
internal sealed class FileDetection(IEnumerable<string> paths, Terminal terminal)
{
    // Hours of unbroken scanning are taken in overlapping pieces, so that memory stays flat.
    private const int ScansAtOnce = 48;

    private readonly List<Scan> _scans =
    [
        .. paths.Select(Identify).OrderBy(scan => scan.Station, StringComparer.Ordinal).ThenBy(scan => scan.Time),
    ];
    private readonly ConcurrentBag<(string Lack, string File)> _lacks = [];

    // By the scan's index: those that are read or being read, and still needed.
    private Dictionary<int, Task<Frame?>> _frames = [];

    public int Count => _scans.Count;

    /// <summary>How many of the files could not be read, so far.</summary>
    public int Refused { get; private set; }

    /// <summary>Begins on the first scans, so that they are read while the detector loads.</summary>
    public void ReadAhead() => _frames = Enumerable.Range(0, Math.Min(Count, RoostDetector.ScansOfContext)).ToDictionary(index => index, RenderAsync);

    /// <summary>Each file with its rings. A file that cannot be read is reported, and has none.</summary>
    public async IAsyncEnumerable<(string File, IEnumerable<Ring> Rings)> DetectAsync(
        RoostDetector detector,
        double minScore,
        TrackingSettings tracking,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        foreach (var piece in Pieces(_scans))
        {
            cancel.ThrowIfCancellationRequested();
            var withEdges = WithEdges(piece);
            _frames = _frames.Where(frame => frame.Key >= withEdges[0]).ToDictionary();
            foreach (var index in withEdges.Except(_frames.Keys).ToList())
            {
                _frames[index] = RenderAsync(index);
            }

            var sequence = withEdges.ConvertAll(index => (_scans[index].Time, _frames[index]));
            var rings = await detector.DetectAsync(sequence, minScore, tracking);
            foreach (var index in piece)
            {
                if (await _frames[index] is null)
                {
                    Refused++;
                }

                yield return (_scans[index].Path, rings[withEdges.IndexOf(index)]);
            }
        }
    }

    /// <summary>A sentence for each thing that some of the scans lacked, such as velocity.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (var files in _lacks.GroupBy(one => one.Lack, one => one.File).OrderBy(files => files.Key, StringComparer.Ordinal))
        {
            var what = FrameLacks.Describe(files.Select(_ => files.Key), Count - Refused).Single();
            yield return Count > 1 ? $"{what} The first is {files.Min(StringComparer.Ordinal)}." : what;
        }
    }

    /// <summary>The piece with the scans before and after it that the detector looks at too.</summary>
    private List<int> WithEdges(int[] piece) =>
        [
            .. Enumerable
                .Range(piece[0] - RoostDetector.ScansOfContext, piece.Length + 2 * RoostDetector.ScansOfContext)
                .Where(index => _scans.ElementAtOrDefault(index)?.Station == _scans[piece[0]].Station),
        ];

    private Task<Frame?> RenderAsync(int index)
    {
        var path = _scans[index].Path;
        return Cores.Tasks.StartNew(() => ScanFiles.Render(path, terminal, lack => _lacks.Add((lack, Path.GetFileName(path)))));
    }

    /// <summary>The scans' indexes, in runs of one station.</summary>
    private static IEnumerable<int[]> Pieces(List<Scan> scans) =>
        Enumerable.Range(0, scans.Count).GroupBy(index => scans[index].Station).SelectMany(station => station.Chunk(ScansAtOnce));

    /// <summary>The station and time from the name, or else from the content. A scan that has neither stands alone.</summary>
    private static Scan Identify(string path)
    {
        if (ScanName.Parse(path) is { } name)
        {
            return new(path, name.Station, name.Time);
        }

        try
        {
            var volume = VolumeReader.ReadFile(path, new VolumeRequest(_ => [], Moments.None));
            return volume is { Station: { } station, Time: { } time } ? new(path, station, time) : new(path, path, default);
        }
        catch (Radar.UnreadableScanException)
        {
            // It is reported when its turn comes.
            return new(path, path, default);
        }
    }

    private sealed record Scan(string Path, string Station, DateTimeOffset Time);
}
