using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Roostcount.Radar.Compression;

/// <summary>Reads bits, most significant first. Past the end it reads zeros.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public long Position { get; set; }

    public readonly ReadOnlySpan<byte> Bytes => _bytes;

    public readonly bool IsPastEnd => Position > 8L * _bytes.Length;

    /// <summary>At least 57 bits from a position on, at the top of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Peek(ReadOnlySpan<byte> bytes, long position) =>
        (
            (int)(position >> 3) is var at && at <= bytes.Length - 8
                ? BinaryPrimitives.ReadUInt64BigEndian(bytes[at..])
                : PeekAtEnd(bytes, at)
        ) << (int)(position & 7);

    /// <param name="count">From 1 to 32.</param>
    public uint Read(int count)
    {
        var value = (uint)(Peek(_bytes, Position) >> (64 - count));
        Position += count;
        return value;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ulong PeekAtEnd(ReadOnlySpan<byte> bytes, int at)
    {
        var word = 0UL;
        for (var index = at; index < at + 8; index++)
        {
            word = word << 8 | (index < bytes.Length ? bytes[index] : 0UL);
        }

        return word;
    }
}
