using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Roostcount.Radar.Compression;

/// <summary>
/// Unpacks one bzip2 stream. Unpacking is nearly the whole cost of a scan, and this is several times as fast as the libraries
/// on radar data: see docs/performance.md. Every block's checksum is verified.
/// </summary>
internal sealed class Bzip2
{
    public const int LargestBlock = 900_000;
    private const ulong BlockMagic = 0x314159265359,
        EndMagic = 0x177245385090;

    private static readonly ConcurrentStack<Bzip2> Idle = new();

    private readonly Bzip2Symbols _symbols = new();
    private readonly BlockUnsorter _unsorter = new();

    // With room for whole vectors to be read and written past the end.
    private readonly byte[] _block = new byte[LargestBlock + 128];

    /// <summary>Fills an empty buffer. False if the stream is corrupt or cut short.</summary>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, PooledBytes into)
    {
        var decoder = Idle.TryPop(out var idle) ? idle : new();
        try
        {
            return packed is [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..]
                && decoder.TryBlocks(packed, into);
        }
        finally
        {
            Idle.Push(decoder);
        }
    }

    /// <summary>Lets go of the idle decoders.</summary>
    public static void DropSpares() => Idle.Clear();

    private bool TryBlocks(ReadOnlySpan<byte> packed, PooledBytes into)
    {
        var bits = new BitReader(packed[4..]);
        for (var whole = 0u; ;)
        {
            var (magic, checksum) = ((ulong)bits.Read(24) << 24 | bits.Read(24), bits.Read(32));
            if (magic != BlockMagic)
            {
                return magic == EndMagic && checksum == whole && !bits.IsPastEnd;
            }

            if (bits.Read(1) == 1)
            {
                return TryRandomised(packed, into);
            }

            var origin = (int)bits.Read(24);
            var length = _symbols.Decode(ref bits);
            if (origin >= length)
            {
                return false;
            }

            _unsorter.Unsort(_symbols.Rows, origin, _symbols.Counts, _block.AsSpan(0, length));
            var start = into.Written.Length;
            ExpandRuns(_block, length, into);
            if (Checksum(into.Written.Span[start..]) != checksum)
            {
                return false;
            }

            whole = BitOperations.RotateLeft(whole, 1) ^ checksum;
        }
    }

    /// <summary>libbz2 stopped randomising blocks in 1999, but ports of its old code still do. They are left to the library.</summary>
    private static bool TryRandomised(ReadOnlySpan<byte> packed, PooledBytes into)
    {
        using var content = new Unwrapper(packed.ToArray());
        into.DropFirst(into.Written.Length);
        while (content.ReadMore())
        {
            content.Pending.Span.CopyTo(into.Reserve(content.Pending.Length));
            into.Advance(content.Pending.Length);
            content.Consume(content.Pending.Length);
        }

        return !content.IsDamaged;
    }

    /// <summary>Four equal bytes are followed by a count of more. Everything between such runs is copied a vector at a time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void ExpandRuns(ReadOnlySpan<byte> block, int length, PooledBytes into)
    {
        const int Step = 16,
            MostPerStep = Step + 4 + 255 + Step;
        for (var at = 0; at < length;)
        {
            var output = into.Reserve(64 << 10);
            var written = 0;
            while (at < length && written <= output.Length - MostPerStep)
            {
                var window = block.Slice(at, Step + 4);
                var here = Vector128.Create(window);
                var runs =
                    Vector128.Equals(here, Vector128.Create(window[1..]))
                    & Vector128.Equals(here, Vector128.Create(window[2..]))
                    & Vector128.Equals(here, Vector128.Create(window[3..]));
                var plain = Math.Min(BitOperations.TrailingZeroCount(runs.ExtractMostSignificantBits()), Step);
                here.CopyTo(output[written..]);
                if (plain == Step || at + plain + 4 >= length)
                {
                    plain = Math.Min(Step, length - at);
                    (at, written) = (at + plain, written + plain);
                    continue;
                }

                var (repeated, end) = (Vector128.Create(window[plain]), written + plain + 4 + window[plain + 4]);
                for (written += plain; written < end; written += Step)
                {
                    repeated.CopyTo(output[written..]);
                }

                (at, written) = (at + plain + 5, end);
            }

            into.Advance(written);
        }
    }

    /// <summary>bzip2's CRC is the common one with every byte's bits reversed, so the hardware's fast path can serve.</summary>
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = new Crc32();
        Span<byte> piece = stackalloc byte[4096];
        for (; !bytes.IsEmpty; bytes = bytes[Math.Min(bytes.Length, piece.Length)..])
        {
            var length = Math.Min(bytes.Length, piece.Length);
            bytes[..length].CopyTo(piece);
            ReverseBits(piece);
            crc.Append(piece[..length]);
        }

        crc.GetCurrentHash(piece);
        ReverseBits(piece[..16]);
        return BinaryPrimitives.ReadUInt32BigEndian(piece);
    }

    private static void ReverseBits(Span<byte> bytes)
    {
        var (nibble, reversed) = (
            Vector128.Create((byte)15),
            Vector128.Create((byte)0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)
        );
        foreach (ref var vector in System.Runtime.InteropServices.MemoryMarshal.Cast<byte, Vector128<byte>>(bytes))
        {
            vector = Vector128.ShuffleNative(reversed << 4, vector & nibble) | Vector128.ShuffleNative(reversed, vector >>> 4);
        }
    }
}
