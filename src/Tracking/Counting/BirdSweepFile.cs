using System.IO.Compression;
using System.Runtime.InteropServices;
using Roostcount.Radar.Volumes;

namespace Roostcount.Tracking.Counting;

/// <summary>A scan's countable sweeps on disk. It is a cache in this machine's byte order, not a format to keep.</summary>
public static class BirdSweepFile
{
    // Raised with the layout. It is negative so that it differs from the count with which unmarked files start.
    private const int Format = -4;

    public static void Write(string path, IReadOnlyList<BirdSweep> sweeps)
    {
        using var file = new BinaryWriter(
            new BufferedStream(new GZipStream(File.Create(path), CompressionLevel.Fastest), 1 << 16)
        );
        file.Write(Format);
        file.Write(sweeps.Count);
        foreach (var sweep in sweeps)
        {
            file.Write(MemoryMarshal.AsBytes([Header.Of(sweep)]));
            file.Write(MemoryMarshal.AsBytes(sweep.Gaps.AsSpan()));
            file.Write(MemoryMarshal.AsBytes(sweep.AzimuthsDegrees.AsSpan()));
            foreach (var ray in sweep.Rays.Concat(sweep.RainRays))
            {
                file.Write(ray.Length);
                file.Write(ray);
            }
        }
    }

    /// <exception cref="InvalidDataException">It is damaged, or another release wrote it.</exception>
    public static IReadOnlyList<BirdSweep> Read(string path)
    {
        using var file = new BinaryReader(
            new BufferedStream(new GZipStream(OpenShared(path), CompressionMode.Decompress), 1 << 16)
        );
        return file.ReadInt32() == Format
            ? [.. Enumerable.Range(0, file.ReadInt32()).Select(_ => ReadSweep(file))]
            : throw new InvalidDataException($"The cached sweeps in {path} are in another format. Delete the file.");
    }

    private static BirdSweep ReadSweep(BinaryReader file)
    {
        var header = ReadMany<Header>(file, 1)[0];
        var gaps = ReadMany<Arc>(file, header.Gaps);
        var azimuths = ReadMany<float>(file, header.Rays);
        var rays = Array.ConvertAll(azimuths, _ => ReadMany<byte>(file, file.ReadInt32()));
        return new BirdSweep(header.Cut, header.BeamElevationDegrees, header.RaySpacingDegrees, header.Layout, azimuths, rays)
        {
            Tilt = header.Tilt,
            Gaps = gaps,
            ReachMetres = header.ReachMetres,
            Beam = header.Beam,
            RainRays = header.HasRain ? Array.ConvertAll(rays, _ => ReadMany<byte>(file, file.ReadInt32())) : [],
            IsSpare = header.IsSpare,
        };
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
        Cut Tilt,
        double BeamElevationDegrees,
        double RaySpacingDegrees,
        double ReachMetres,
        Beam Beam,
        GateLayout Layout,
        int Gaps,
        int Rays,
        bool HasRain,
        bool IsSpare
    )
    {
        public static Header Of(BirdSweep sweep) =>
            new(
                sweep.Cut,
                sweep.Tilt,
                sweep.BeamElevationDegrees,
                sweep.RaySpacingDegrees,
                sweep.ReachMetres,
                sweep.Beam,
                sweep.Layout,
                sweep.Gaps.Length,
                sweep.Rays.Length,
                sweep.RainRays.Length > 0,
                sweep.IsSpare
            );
    }

    // The cache may drop a file while it is being read, which Windows refuses unless the reader allows it.
    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
}
