using System.IO.Compression;
using System.Runtime.InteropServices;
using Roostcount.Radar.Volumes;

namespace Roostcount.Tracking.Counting;

/// <summary>A scan's countable sweeps on disk. It is a cache in this machine's byte order, not a format to keep.</summary>
public static class BirdSweepFile
{
    public static void Write(string path, IReadOnlyList<BirdSweep> sweeps)
    {
        using var file = new BinaryWriter(
            new BufferedStream(new GZipStream(File.Create(path), CompressionLevel.Fastest), 1 << 16)
        );
        file.Write(sweeps.Count);
        foreach (var sweep in sweeps)
        {
            file.Write(
                MemoryMarshal.AsBytes([
                    new Header(sweep.Cut, sweep.BeamElevationDegrees, sweep.RaySpacingDegrees, sweep.Layout, sweep.Rays.Length),
                ])
            );
            file.Write(MemoryMarshal.AsBytes(sweep.AzimuthsDegrees.AsSpan()));
            foreach (var ray in sweep.Rays)
            {
                file.Write(ray.Length);
                file.Write(ray);
            }
        }
    }

    public static IReadOnlyList<BirdSweep> Read(string path)
    {
        using var file = new BinaryReader(
            new BufferedStream(new GZipStream(File.OpenRead(path), CompressionMode.Decompress), 1 << 16)
        );
        var sweeps = new BirdSweep[file.ReadInt32()];
        for (var index = 0; index < sweeps.Length; index++)
        {
            var header = ReadMany<Header>(file, 1)[0];
            sweeps[index] = new BirdSweep(
                header.Cut,
                header.BeamElevationDegrees,
                header.RaySpacingDegrees,
                header.Layout,
                ReadMany<float>(file, header.Rays),
                [.. Enumerable.Range(0, header.Rays).Select(_ => ReadMany<byte>(file, file.ReadInt32()))]
            );
        }

        return sweeps;
    }

    private static T[] ReadMany<T>(BinaryReader file, int count)
        where T : struct
    {
        var values = new T[count];
        file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private readonly record struct Header(
        Cut Cut,
        double BeamElevationDegrees,
        double RaySpacingDegrees,
        GateLayout Layout,
        int Rays
    );
}
