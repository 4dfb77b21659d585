using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Roostcount.Radar.Compression;

/// <summary>
/// The inverse Burrows-Wheeler transform. It is one long chain of loads that each miss the cache, so the chain is cut at every
/// 2,048th row and several pieces are walked side by side, which lets the misses overlap. The pieces are then put in order.
/// </summary>
/// <remarks>The chain runs from the text's end to its start, since that way needs no table beyond the sorted rows.</remarks>
internal sealed class BlockUnsorter
{
    private const int Walkers = 16;
    private const int PieceShift = 11,
        PieceMask = (1 << PieceShift) - 1;

    // Each walker has its own stretch: its share of a block, and room for a long last piece.
    private readonly byte[] _walked = GC.AllocateUninitializedArray<byte>(Bzip2.LargestBlock + Walkers * (16 << PieceShift));
    private readonly (int Start, int End, int Before)[] _pieces = new (int, int, int)[(Bzip2.LargestBlock >> PieceShift) + 1];

    /// <param name="rows">As in <see cref="Bzip2Symbols.Rows"/>.</param>
    /// <param name="origin">The row of the original text.</param>
    /// <param name="counts">How often each byte occurs in the block.</param>
    /// <param name="text">As long as the block.</param>
    public void Unsort(uint[] rows, int origin, ReadOnlySpan<int> counts, Span<byte> text)
    {
        var (walked, phase) = (_walked, origin & PieceMask);
        var pieces = ((text.Length - 1 - phase) >> PieceShift) + 1;
        while (!TryWalk(rows, counts, phase, pieces, walked))
        {
            walked = GC.AllocateUninitializedArray<byte>(Walkers * text.Length);
        }

        // A periodic text is several cycles, of which one is gone round several times.
        for (var piece = _pieces[origin >> PieceShift]; !text.IsEmpty; piece = _pieces[piece.Before])
        {
            var length = Math.Min(piece.End - piece.Start, text.Length);
            walked.AsSpan(piece.End - length, length).CopyTo(text[^length..]);
            text = text[..^length];
        }
    }

    /// <summary>Pieces begin at the rows that leave the remainder <paramref name="phase"/>. False if a walker ran out of room.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private bool TryWalk(uint[] rows, ReadOnlySpan<int> counts, int phase, int pieces, byte[] walked)
    {
        Span<int> firstRowOf = stackalloc int[256];
        for (var value = 1; value < firstRowOf.Length; value++)
        {
            firstRowOf[value] = firstRowOf[value - 1] + counts[value - 1];
        }

        var room = walked.Length / Walkers;
        var started = Math.Min(Walkers, pieces);
        Span<(int Row, int At, int Piece)> walkers = stackalloc (int, int, int)[started];
        for (var index = 0; index < walkers.Length; index++)
        {
            walkers[index] = (index << PieceShift | phase, (index + 1) * room, index);
            _pieces[index].End = walkers[index].At;
        }

        for (; room > 0 && !walkers.IsEmpty; room--)
        {
            foreach (ref var walker in walkers)
            {
                var row = rows[walker.Row];
                walked[--walker.At] = (byte)row;
                var next = firstRowOf[(byte)row] + (int)(row >> 8);
                walker.Row = next;
                Prefetch(rows, next);
                if ((next & PieceMask) != phase)
                {
                    continue;
                }

                _pieces[walker.Piece] = (walker.At, _pieces[walker.Piece].End, walker.Row >> PieceShift);
                if (started == pieces)
                {
                    walker = walkers[^1];
                    walkers = walkers[..^1];
                    break;
                }

                _pieces[started].End = walker.At;
                (walker.Row, walker.Piece) = (started << PieceShift | phase, started++);
            }
        }

        return walkers.IsEmpty;
    }

    /// <summary>The row is then in the cache by its walker's next turn. This is only a hint, so a wrong address does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(uint[] rows, int row)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((uint*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(rows)) + row);
        }
    }
}
