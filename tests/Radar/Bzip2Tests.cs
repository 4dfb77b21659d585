using CsCheck;
using Roostcount.Radar;
using Roostcount.Radar.Compression;

namespace Roostcount.Tests.Radar;

public class Bzip2Tests
{
    private static byte[]? Unpack(byte[] packed, int limit = 8 << 20)
    {
        using var bytes = new PooledBytes(limit, "bytes");
        return Bzip2.TryUnpack(packed, bytes) ? bytes.Written.ToArray() : null;
    }

    [Fact]
    public void It_undoes_another_encoder_on_runs_noise_and_repeats()
    {
        var piece = Gen.OneOf(
            Gen.Select(Gen.Byte, Gen.OneOf(Gen.Int[1, 6], Gen.Int[253, 262], Gen.Const(3000)), (value, count) =>
                Enumerable.Repeat(value, count).ToArray()
            ),
            Gen.Byte.Array[0, 3000],
            Gen.Byte[0, 2].Array[0, 300],
            Gen.Select(Gen.Byte.Array[2, 5], Gen.Int[1, 2000], (unit, times) =>
                Enumerable.Repeat(unit, times).SelectMany(bytes => bytes).ToArray()
            )
        );
        piece
            .Array[1, 6]
            .Select(pieces => pieces.SelectMany(bytes => bytes).ToArray())
            .Where(plain => plain.Length > 0)
            .Sample(
                plain => Assert.Equal(plain, Unpack(Mornings.Bzip2(plain, level: 1))),
                seed: "0000000000001",
                iter: 300,
                threads: 1
            );
    }

    [Fact]
    public void Moving_to_the_front_is_undone_alike_on_every_processor()
    {
        var random = new Random(1);
        var symbols = Enumerable.Range(0, 20_000).Select(_ => (ushort)random.Next(2, 257)).ToArray();
        byte[] Order() => [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        var list = Order().ToList();
        var expected = Array.ConvertAll(symbols, symbol =>
        {
            list.Insert(0, list[symbol - 1]);
            list.RemoveAt(symbol);
            return list[0];
        });
        var seen = new uint[256];
        var wanted = Array.ConvertAll(expected, value => seen[value]++ << 8 | value);
        var rows = new uint[symbols.Length + 8];

        Assert.Equal(wanted, rows[..MoveToFront.Undo(symbols, Order(), rows, new int[256])]);
        Array.Clear(rows);
        Assert.Equal(wanted, rows[..MoveToFront.UndoOnAnyProcessor(symbols, Order(), rows, new int[256])]);
        if (System.Runtime.Intrinsics.X86.Avx2.IsSupported)
        {
            Array.Clear(rows);
            Assert.Equal(wanted, rows[..MoveToFront.UndoWithAvx2(symbols, Order(), rows, new int[256])]);
        }
    }

    [Fact]
    public void A_block_whose_chain_is_one_long_piece_is_unsorted()
    {
        // Every row leads to the next, but those at which a piece begins are passed over until the end.
        const int Length = 400_000;
        var chain = Enumerable.Range(0, Length).OrderBy(row => row > 0 && row % 2048 == 0).ToArray();
        var rows = new uint[Length];
        for (var step = 0; step < Length; step++)
        {
            rows[chain[step]] = (uint)(chain[(step + 1) % Length] << 8 | step % 251);
        }

        var text = new byte[Length];
        new BlockUnsorter().Unsort(rows, 0, new int[256], text);
        Assert.Equal(Enumerable.Range(0, Length).Select(step => (byte)(step % 251)).Reverse(), text);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void It_reads_several_full_blocks_with_long_codes(int level)
    {
        var random = new Random(1);
        var plain = Enumerable.Range(0, 1_100_000).Select(_ => (byte)(-3 * Math.Log(1 - random.NextDouble()))).ToArray();
        Assert.Equal(plain, Unpack(Mornings.Bzip2(plain, level)));
    }

    // SharpZipLib randomises such a block, so this one was packed by libbz2: "ab" 5,000 times.
    [Fact]
    public void It_reads_a_periodic_block() =>
        Assert.Equal(
            Enumerable.Repeat("ab"u8.ToArray(), 5000).SelectMany(pair => pair),
            Unpack(Convert.FromHexString("425a6839314159265359fe5c42210009c38100300020003080291842a308547177245385090fe5c42210"))
        );

    [Fact]
    public void A_flipped_bit_or_a_cut_never_gives_other_bytes()
    {
        var plain = Enumerable.Range(0, 900).Select(index => (byte)(index * index / 50 % 40)).ToArray();
        var packed = Mornings.Bzip2(plain);
        var results = Enumerable
            .Range(0, 8 * packed.Length)
            .Select(bit => Unpack([.. packed.Select((value, at) => (byte)(at == bit / 8 ? value ^ (1 << bit % 8) : value))]))
            .ToList();

        Assert.All(results.OfType<byte[]>(), result => Assert.Equal(plain, result));
        Assert.True(results.Count(result => result is null) > 0.9 * results.Count);
        Assert.All(Enumerable.Range(0, packed.Length - 1), length => Assert.Null(Unpack(packed[..length])));
    }

    [Fact]
    public void A_bomb_is_refused_at_the_limit() =>
        Assert.Throws<UnreadableScanException>(() => Unpack(Mornings.Bzip2(new byte[3 << 20]), limit: 1 << 20));
}
