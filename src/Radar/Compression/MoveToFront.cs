using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Roostcount.Radar.Compression;

/// <summary>Undoes bzip2's move-to-front and run coding. Symbols 0 and 1 are digits of a run; any other is a place, plus one.</summary>
internal static class MoveToFront
{
    private const int Lane = 16;

    private interface IByteList
    {
        /// <summary>Moves the byte at that place to the front, and returns it.</summary>
        byte Take(int place);
    }

    /// <summary>Returns the block's length, or -1 if it would be too long.</summary>
    /// <param name="order">The 256 bytes in their first order. It is spoiled.</param>
    /// <param name="rows">For each byte of the block: how often it has occurred before, times 256, plus the byte.</param>
    /// <param name="counts">Each byte's occurrences are added to it.</param>
    public static int Undo(ReadOnlySpan<ushort> symbols, Span<byte> order, Span<uint> rows, Span<int> counts) =>
        Avx512Vbmi.IsSupported ? Undo(symbols, new InRegisters(order), rows, counts)
        : Avx2.IsSupported ? UndoWithAvx2(symbols, order, rows, counts)
        : UndoOnAnyProcessor(symbols, order, rows, counts);

    /// <inheritdoc cref="Undo"/>
    public static int UndoWithAvx2(ReadOnlySpan<ushort> symbols, Span<byte> order, Span<uint> rows, Span<int> counts) =>
        Undo(symbols, new Dealt(order), rows, counts);

    /// <inheritdoc cref="Undo"/>
    public static int UndoOnAnyProcessor(ReadOnlySpan<ushort> symbols, Span<byte> order, Span<uint> rows, Span<int> counts) =>
        Undo(symbols, new InLanes(order), rows, counts);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static int Undo<TList>(ReadOnlySpan<ushort> symbols, TList start, Span<uint> rows, Span<int> counts)
        where TList : IByteList, allows ref struct
    {
        // A local copy can live in registers, as long as nothing below makes a call.
        var list = start;
        var (length, digit) = (0, 1);
        foreach (var symbol in symbols)
        {
            // Runs and single bytes alternate at random, so this is arithmetic rather than a branch.
            var isRun = (symbol - 2) >> 31;
            var repeated = list.Take((symbol - 1) & ~isRun);
            var run = 1 + (((digit << (symbol & 1)) - 1) & isRun);
            digit = 1 + ((2 * digit - 1) & isRun);
            if (run > Bzip2.LargestBlock - length)
            {
                return -1;
            }

            var (row, written) = (counts[repeated] << 8 | repeated, 0);
            do
            {
                Vector256.CreateSequence((uint)(row + (written << 8)), 256u).CopyTo(rows[(length + written)..]);
            } while ((written += Vector256<uint>.Count) < run);

            counts[repeated] += run;
            length += run;
        }

        return length;
    }

    /// <summary>The list dealt out like cards to eight registers, so that moving it up a place only passes each register to the next.</summary>
    private ref struct Dealt : IByteList
    {
        private const int Hands = 8;

        // A copy of the registers, since only memory can be read at a place that varies.
        private readonly Span<byte> _copy;
        private Vector256<byte> _0,
            _1,
            _2,
            _3,
            _4,
            _5,
            _6,
            _7;

        public Dealt(Span<byte> order)
        {
            var inOrder = order.ToArray();
            for (var place = 0; place < inOrder.Length; place++)
            {
                order[DealtTo(place)] = inOrder[place];
            }

            var hands = MemoryMarshal.Cast<byte, Vector256<byte>>(_copy = order);
            (_0, _1, _2, _3, _4, _5, _6, _7) = (hands[0], hands[1], hands[2], hands[3], hands[4], hands[5], hands[6], hands[7]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public byte Take(int place)
        {
            var taken = _copy[DealtTo(place)];
            var upTo = Vector256.Create((sbyte)(place + sbyte.MinValue));
            var first = Avx2.AlignRight(_7, Avx2.Permute2x128(Vector256.Create(taken), _7, 0x20), Lane - 1);
            var hands = MemoryMarshal.Cast<byte, Vector256<byte>>(_copy[..256]);
            hands[7] = _7 = Moved(_6, _7, 7, upTo);
            hands[6] = _6 = Moved(_5, _6, 6, upTo);
            hands[5] = _5 = Moved(_4, _5, 5, upTo);
            hands[4] = _4 = Moved(_3, _4, 4, upTo);
            hands[3] = _3 = Moved(_2, _3, 3, upTo);
            hands[2] = _2 = Moved(_1, _2, 2, upTo);
            hands[1] = _1 = Moved(_0, _1, 1, upTo);
            hands[0] = _0 = Moved(first, _0, 0, upTo);
            return taken;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int DealtTo(int place) => (int)((uint)place % Hands * 32 + (uint)place / Hands);

        /// <summary>AVX2 compares only signed bytes, so places count from -128.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<byte> Moved(Vector256<byte> below, Vector256<byte> hand, int number, Vector256<sbyte> upTo) =>
            Avx2.BlendVariable(
                below,
                hand,
                Avx2.CompareGreaterThan(Vector256.CreateSequence((sbyte)(sbyte.MinValue + number), (sbyte)Hands), upTo).AsByte()
            );
    }

    /// <summary>The whole list in four registers. Radar data takes bytes from all over it, so a branch would seldom be foreseen.</summary>
    private struct InRegisters(ReadOnlySpan<byte> order) : IByteList
    {
        private const byte Width = 64;

        private Vector512<byte> _first = Vector512.Create(order);
        private Vector512<byte> _second = Vector512.Create(order[Width..]);
        private Vector512<byte> _third = Vector512.Create(order[(2 * Width)..]);
        private Vector512<byte> _fourth = Vector512.Create(order[(3 * Width)..]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public byte Take(int place)
        {
            var at = Vector512.Create((byte)place);
            var taken = Vector512.ConditionalSelect(
                Vector512.LessThan(at, Vector512.Create((byte)(2 * Width))),
                Avx512Vbmi.PermuteVar64x8x2(_first, at, _second),
                Avx512Vbmi.PermuteVar64x8x2(_third, at, _fourth)
            );
            _fourth = Shifted(_third, _fourth, 3 * Width, at);
            _third = Shifted(_second, _third, 2 * Width, at);
            _second = Shifted(_first, _second, Width, at);
            _first = Shifted(taken, _first, 0, at);
            return taken.ToScalar();
        }

        /// <summary>A part of the list moved up a byte as far as a place, taking in the last byte of the part below.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<byte> Shifted(Vector512<byte> below, Vector512<byte> part, byte start, Vector512<byte> upTo) =>
            Vector512.ConditionalSelect(
                Vector512.LessThanOrEqual(Vector512.CreateSequence<byte>(start, 1), upTo),
                Avx512Vbmi.PermuteVar64x8x2(below, Vector512.CreateSequence<byte>(Width - 1, 1), part),
                part
            );
    }

    /// <summary>The first 16 bytes in a register, and the rest in memory.</summary>
    private ref struct InLanes(Span<byte> order) : IByteList
    {
        // For each place in a lane, the shuffle that brings that byte to the front.
        private static readonly Vector128<byte>[] ToFront = [.. Enumerable.Range(0, Lane).Select(ShuffleToFront)];

        private readonly Span<byte> _order = order;
        private readonly Vector128<byte>[] _toFront = ToFront;
        private Vector128<byte> _front = Vector128.Create<byte>(order);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public byte Take(int place)
        {
            if (place < Lane)
            {
                _front = Vector128.ShuffleNative(_front, _toFront[place]);
            }
            else
            {
                // Whole lanes are loaded and stored, so that no load has to wait for two earlier stores.
                var lanes = MemoryMarshal.Cast<byte, Vector128<byte>>(_order);
                var (last, below) = (place / Lane, _front);
                _front = Shifted(Vector128.Create(_order[place]), _front);
                for (var lane = 1; lane < last; lane++)
                {
                    (lanes[lane], below) = (Shifted(below, lanes[lane]), lanes[lane]);
                }

                var isMoved = Vector128.LessThanOrEqual(Vector128<byte>.Indices, Vector128.Create((byte)(place % Lane)));
                lanes[last] = Vector128.ConditionalSelect(isMoved, Shifted(below, lanes[last]), lanes[last]);
            }

            return _front.ToScalar();
        }

        /// <summary>The lane moved up a byte, taking in the last byte of the lane below.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<byte> Shifted(Vector128<byte> below, Vector128<byte> lane) =>
            Ssse3.IsSupported
                ? Ssse3.AlignRight(lane, below, Lane - 1)
                : Vector128.Shuffle(lane, Vector128<byte>.Indices - Vector128<byte>.One).WithElement(0, below[Lane - 1]);

        private static Vector128<byte> ShuffleToFront(int place) =>
            Vector128
                .Create([.. Enumerable.Range(0, Lane).Select(at => (byte)(at <= place ? at - 1 : at))])
                .WithElement(0, (byte)place);
    }
}
