using Roostcount.Fuzz.References;
using Roostcount.Fuzz.Seeds;
using Roostcount.Radar.Compression;

namespace Roostcount.Fuzz.Targets;

/// <summary>An input is a stream, which must unpack as it does with libbz2. Any other input is first packed by libbz2.</summary>
internal sealed class Bzip2Target : ITarget
{
    // More than a block, and less than a record's limit, at which the time would go into copying.
    private const int MostBytes = 1 << 20;
    private const int LevelAt = 3;
    private const int OriginAtBit = Bzip2Stream.HeaderBits + Bzip2Stream.MarkBits + Bzip2Stream.ChecksumBits + 1;

    // Packing takes longer than all the rest.
    private const int MostBytesOfPlainSeed = 4000;

    private readonly byte[] _reference = new byte[MostBytes];

    // Traced code must not run before the fuzzer has begun.
    private Bzip2Symbols? _symbols;

    public IEnumerable<string> Words => ["BZh1", "BZh9", "1AY&SY", "\x17\x72\x45\x38\x50\x90"];

    public IEnumerable<byte[]> Seeds()
    {
        var texts = MadeBytes.Texts().ToList();
        var packed = texts.ConvertAll(LibBzip2.Pack);
        var plain = texts.Where(text => text.Length < MostBytesOfPlainSeed);
        return [.. plain, .. packed, [.. packed[0], .. packed[1]], LongCodes.Stream()];
    }

    public void Read(byte[] input)
    {
        var packed = input.AsSpan().StartsWith("BZh"u8) ? input : LibBzip2.Pack(input);
        var (length, isWhole) = Compare(packed, isForged: false);
        if (!isWhole && length is > 0 and < MostBytes && ChainCloses(packed))
        {
            Compare(Bzip2Checksums.SetFor(packed, _reference.AsSpan(0, length)), isForged: true);
        }
    }

    /// <summary>
    /// Whether the first block's chain of rows ends where it began, as it does in all that a packer writes. Other blocks mean
    /// nothing, and come out differently because libbz2 follows the chain forwards and we follow it backwards.
    /// </summary>
    private bool ChainCloses(byte[] packed)
    {
        var bits = new BitReader(packed) { Position = OriginAtBit };
        var origin = (int)bits.Read(24);
        _symbols ??= new();
        var length = _symbols.Decode(ref bits);
        var firstRowOf = new int[_symbols.Counts.Length];
        for (var value = 1; value < firstRowOf.Length; value++)
        {
            firstRowOf[value] = firstRowOf[value - 1] + _symbols.Counts[value - 1];
        }

        var row = origin;
        for (var step = 0; step < length && origin < length; step++)
        {
            row = firstRowOf[(byte)_symbols.Rows[row]] + (int)(_symbols.Rows[row] >> 8);
        }

        return row == origin;
    }

    /// <returns>What libbz2 made of it.</returns>
    private (int Length, bool IsWhole) Compare(byte[] packed, bool isForged)
    {
        // Our decoder takes blocks of any size up to the largest, whichever level the stream declares.
        var atTopLevel = packed.ToArray();
        if (packed is [_, _, _, >= (byte)'1' and <= (byte)'9', ..])
        {
            atTopLevel[LevelAt] = (byte)'9';
        }

        var (length, isWhole) = LibBzip2.Unpack(atTopLevel, _reference);
        var expected = _reference.AsSpan(0, length);
        using var record = new PooledBytes(MostBytes - 1, "bytes");
        var isRead = Bzip2.TryUnpack(packed, record);
        FindException.Unless(isRead || !isWhole, "We refuse it, and libbz2 does not.");

        // libbz2 refuses a block that ends in the middle of a run, even if the checksum fits the bytes that it gave.
        FindException.Unless(!isRead || isWhole || isForged, "libbz2 refuses it, and we do not.");
        FindException.Unless(!isRead || record.Written.Span.SequenceEqual(expected), "libbz2 gives other bytes.");

        // A file may go on with another stream, and keeps the sound blocks of a damaged one, even after such a block.
        using var file = new Unwrapper(packed);
        var content = file.ReadToEnd().Span;
        var keepsSoundBlocks = expected.StartsWith(content) || (isForged && content.StartsWith(expected));
        var isRight = isRead ? content.StartsWith(expected) : file.IsDamaged && keepsSoundBlocks;
        FindException.Unless(isRight, "As a file, it is misread.");
        return (length, isWhole);
    }
}
