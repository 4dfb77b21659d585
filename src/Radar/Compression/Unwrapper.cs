using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.Lzw;
using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Compression;

/// <summary>A file's content, piece by piece, out of gzip, Unix compress, bzip2 or no wrapping at all.</summary>
internal sealed class Unwrapper(ReadOnlyMemory<byte> file) : IDisposable
{
    private const int PieceBytes = 512 << 10;

    // What a damaged stream yields before it fails is kept, so it is asked for a little at a time.
    private const int ReadBytes = 32 << 10;

    // Unix compress states the width of its widest code, and LzwInputStream believes one that is too small.
    // Packers and readers disagree on files of 9 bits, so that even compress cannot read its own.
    private const int WidestCodeMask = 0x1F;
    private const int LeastCodeBits = 10;

    private readonly PooledBytes _pending = new(Limits.FileBytes, "unpacked bytes");
    private Stream? _stream;
    private Bzip2Stream _bzip2 = new();
    private int _bzip2Start;
    private long _total;
    private bool _ended;

    /// <summary>Read, and not yet consumed.</summary>
    public ReadOnlyMemory<byte> Pending => _pending.Written;

    public bool IsDamaged { get; private set; }

    public void Consume(int bytes) => _pending.DropFirst(bytes);

    /// <summary>False when there was no more.</summary>
    public bool ReadMore()
    {
        var before = Pending.Length;
        while (!_ended && Pending.Length - before < PieceBytes)
        {
            _ended = !(file.Span.StartsWith("BZh"u8) ? TryReadBlock() : TryReadStream());
        }

        _total += Pending.Length - before;
        Limits.Require(_total, Limits.UnpackedBytes, "unpacked bytes");

        // GZipStream ends quietly on a file that is cut short. A whole one closes with its unpacked length.
        IsDamaged |= _ended && _stream is GZipStream && !file.Span[Math.Max(0, file.Length - 1024)..].HasLength(_total);
        return Pending.Length > before;
    }

    public ReadOnlyMemory<byte> ReadToEnd()
    {
        while (ReadMore()) { }

        return Pending;
    }

    public void Dispose()
    {
        _stream?.Dispose();
        _pending.Dispose();
    }

    private bool TryReadBlock()
    {
        if (_bzip2.TryNextBlock(file.Span[_bzip2Start..], _pending))
        {
            return true;
        }

        if (!_bzip2.IsWhole)
        {
            IsDamaged = true;
            return false;
        }

        // Packers that use several cores, such as pbzip2, write one stream after another.
        _bzip2Start += _bzip2.BytesRead;
        _bzip2 = new();
        return Bzip2Stream.Matches(file.Span[_bzip2Start..]);
    }

    private bool TryReadStream()
    {
        try
        {
            _stream ??= Open();
            var read = _stream.Read(_pending.Reserve(ReadBytes)[..ReadBytes]);
            _pending.Advance(Math.Max(read, 0));
            return read > 0;
        }
        // LzwInputStream runs out of its buffers on some damage, as when a file ends where its codes change their width.
        catch (Exception error)
            when (error is InvalidDataException or SharpZipBaseException or IOException or IndexOutOfRangeException or ArgumentException)
        {
            IsDamaged = true;
            return false;
        }
    }

    private Stream Open()
    {
        var packed = MemoryMarshal.TryGetArray(file, out var array)
            ? new MemoryStream(array.Array!, array.Offset, array.Count)
            : new MemoryStream(file.ToArray());
        return file.Span switch
        {
            [0x1F, 0x8B, ..] => new GZipStream(packed, CompressionMode.Decompress),
            [0x1F, 0x9D, var flags, ..] when (flags & WidestCodeMask) < LeastCodeBits => throw new InvalidDataException(),
            [0x1F, 0x9D, ..] => new LzwInputStream(packed),
            _ => packed,
        };
    }
}

file static class GzipTrailer
{
    public static bool HasLength(this ReadOnlySpan<byte> tail, long length)
    {
        Span<byte> expected = stackalloc byte[4];
        BinaryPrimitives.WriteUInt32LittleEndian(expected, (uint)length);
        return tail.IndexOf(expected) >= 0;
    }
}
