using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Roostcount.Radar.Compression;

/// <summary>Undoes a bzip2 block's Huffman, run-length and move-to-front coding, which leaves the sorted block.</summary>
internal sealed class Bzip2Symbols
{
    private const int GroupSymbols = 50;
    private const int Lane = 16;

    // For each place in a lane, the shuffle that brings that byte to the front; and the one that only shifts up to it.
    private static readonly Vector128<byte>[] ToFront = Shuffles(place => place),
        UpTo = Shuffles(_ => 0);

    private readonly HuffmanTable[] _tables = [.. Enumerable.Range(0, 6).Select(_ => new HuffmanTable())];
    private readonly byte[] _selectors = new byte[1 << 15];
    private readonly byte[] _order = new byte[256];

    // The block's symbols, before the move-to-front list is applied. Two simple loops run faster than one that does both.
    private readonly ushort[] _symbols = new ushort[Bzip2.LargestBlock + GroupSymbols + 1];

    /// <summary>How often each byte occurs in the block.</summary>
    public int[] Counts { get; } = new int[256];

    /// <summary>Returns the block's length, or -1 if it is corrupt.</summary>
    public int Decode(ref BitReader bits, byte[] block)
    {
        var used = ReadUsedBytes(ref bits);
        var (tables, groups) = ((int)bits.Read(3), (int)bits.Read(15));
        var count =
            used > 0
            && tables is >= 2 and <= 6
            && TryReadSelectors(ref bits, tables, groups)
            && TryReadTables(ref bits, tables, used + 2)
                ? ReadSymbols(ref bits, groups, endSymbol: used + 1)
                : -1;
        return count < 0 || bits.IsPastEnd ? -1 : MoveToFront(_symbols.AsSpan(0, count), block);
    }

    private int ReadUsedBytes(ref BitReader bits)
    {
        var (rows, used) = (bits.Read(16), 0);
        for (var value = 0; value < 256; value++)
        {
            if ((rows << (value / 16) & 0x8000) != 0 && bits.Read(1) == 1)
            {
                _order[used++] = (byte)value;
            }
        }

        return used;
    }

    private bool TryReadSelectors(ref BitReader bits, int tables, int groups)
    {
        Span<byte> recent = [0, 1, 2, 3, 4, 5];
        for (var group = 0; group < groups; group++)
        {
            var place = System.Numerics.BitOperations.LeadingZeroCount(~BitReader.Peek(bits.Bytes, bits.Position));
            if (place >= tables)
            {
                return false;
            }

            bits.Position += place + 1;
            for (_selectors[group] = recent[place]; place > 0; place--)
            {
                recent[place] = recent[place - 1];
            }

            recent[0] = _selectors[group];
        }

        return true;
    }

    private bool TryReadTables(ref BitReader bits, int tables, int symbols)
    {
        Span<byte> lengths = stackalloc byte[symbols];
        for (var table = 0; table < tables; table++)
        {
            var length = (int)bits.Read(5);
            for (var symbol = 0; symbol < symbols; symbol++)
            {
                while (length is >= 1 and <= HuffmanTable.LongestCode && bits.Read(1) == 1)
                {
                    length += bits.Read(1) == 0 ? 1 : -1;
                }

                lengths[symbol] = (byte)length;
            }

            if (length is < 1 or > HuffmanTable.LongestCode || !_tables[table].TryBuild(lengths))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadSymbols(ref BitReader bits, int groups, int endSymbol)
    {
        var bytes = bits.Bytes;
        var position = bits.Position;
        for (var group = 0; group < Math.Min(groups, _symbols.Length / GroupSymbols); group++)
        {
            var table = _tables[_selectors[group]];
            var quick = table.Quick;
            var symbols = _symbols.AsSpan(group * GroupSymbols, GroupSymbols);
            var ahead = 0UL;
            for (var index = 0; index < symbols.Length; index++)
            {
                // One load holds four codes that are in the quick table.
                ahead = (index & 3) == 0 ? BitReader.Peek(bytes, position) : ahead;
                int entry = quick[ahead >> (64 - HuffmanTable.QuickBits)];
                if (entry == 0)
                {
                    if ((entry = table.FindLong(BitReader.Peek(bytes, position))) == 0)
                    {
                        return -1;
                    }

                    ahead = BitReader.Peek(bytes, position += entry & 31);
                }
                else
                {
                    (ahead, position) = (ahead << (entry & 31), position + (entry & 31));
                }

                if ((symbols[index] = (ushort)(entry >> 5)) == endSymbol)
                {
                    bits.Position = position;
                    return group * GroupSymbols + index;
                }
            }
        }

        return -1;
    }

    /// <summary>Symbols 0 and 1 are digits of a run of the front byte; any other is a place in the list, plus one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MoveToFront(ReadOnlySpan<ushort> symbols, Span<byte> block)
    {
        var (order, counts, toFront, upTo) = (_order, Counts, ToFront, UpTo);
        var lanes = MemoryMarshal.Cast<byte, Vector128<byte>>(order.AsSpan());
        var front = lanes[0];
        var (length, digit) = (0, 1);
        Array.Clear(counts);
        foreach (var symbol in symbols)
        {
            var place = Math.Max(symbol - 1, 0);
            if (place < Lane)
            {
                front = Vector128.ShuffleNative(front, toFront[place]);
            }
            else
            {
                // Whole lanes are loaded and stored, so that no load has to wait for two earlier stores.
                var (moved, last, below) = (order[place], place / Lane, front);
                front = Shifted(Vector128.Create(moved), front);
                for (var lane = 1; lane < last; lane++)
                {
                    (lanes[lane], below) = (Shifted(below, lanes[lane]), lanes[lane]);
                }

                lanes[last] = Vector128.ConditionalSelect(
                    Vector128.Equals(Vector128<byte>.Indices, Vector128<byte>.Zero),
                    Vector128.ShuffleNative(below, Vector128.Create((byte)(Lane - 1))),
                    Vector128.ShuffleNative(lanes[last], upTo[place % Lane])
                );
            }

            // Runs and single bytes alternate at random, so this is arithmetic rather than a branch.
            var isRun = (symbol - 2) >> 31;
            var run = 1 + (((digit << (symbol & 1)) - 1) & isRun);
            digit = 1 + ((2 * digit - 1) & isRun);
            if (run > Bzip2.LargestBlock - length)
            {
                return -1;
            }

            var repeated = Vector128.ShuffleNative(front, Vector128<byte>.Zero);
            repeated.CopyTo(block[length..]);
            if (run > Lane)
            {
                block.Slice(length, run).Fill(front.ToScalar());
            }

            counts[front.ToScalar()] += run;
            length += run;
        }

        return length;
    }

    /// <summary>The lane moved up a byte, taking in the last byte of the lane below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Shifted(Vector128<byte> below, Vector128<byte> lane) =>
        System.Runtime.Intrinsics.X86.Ssse3.IsSupported
            ? System.Runtime.Intrinsics.X86.Ssse3.AlignRight(lane, below, Lane - 1)
            : Vector128.Shuffle(lane, Vector128<byte>.Indices - Vector128<byte>.One).WithElement(0, below[Lane - 1]);

    private static Vector128<byte>[] Shuffles(Func<int, int> first) =>
        [
            .. Enumerable
                .Range(0, Lane)
                .Select(place =>
                    Vector128.Create([
                        .. Enumerable
                            .Range(0, Lane)
                            .Select(at =>
                                (byte)(
                                    at == 0 ? first(place)
                                    : at <= place ? at - 1
                                    : at
                                )
                            ),
                    ])
                ),
        ];
}
