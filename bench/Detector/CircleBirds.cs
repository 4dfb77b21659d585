using System.Collections.Concurrent;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Volumes;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Roostcount.Bench;

/// <summary>The birds in any circle on the scans of an archive.</summary>
internal sealed class CircleBirds(string archive)
{
    private readonly BirdCounter _counter = new(new());
    private readonly ConcurrentDictionary<string, IReadOnlyList<BirdSweep>> _sweeps = [];
    private readonly Dictionary<string, string> _files = Directory
        .GetFiles(archive, "*", SearchOption.AllDirectories)
        .ToDictionary(path => $"{ScanName.Parse(path)}");

    public double In(TableCircle one) => In(one.Scan, one.Circle);

    public double In(string scan, Circle circle) =>
        _counter.Count(_sweeps.GetOrAdd(scan, name => _counter.Prepare(VolumeReader.ReadFile(_files[name]), [])), circle);

    public double OfTrack(IEnumerable<TableCircle> track) => BirdCounter.OfTrack([.. track.OrderBy(box => box.Scan).Select(In)]);
}
