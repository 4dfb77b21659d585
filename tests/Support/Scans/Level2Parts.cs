using System.Buffers.Binary;
using System.IO.Compression;
using Roostcount.Simulation;

namespace Roostcount.Tests.Support;

/// <summary>A Level II file as its messages, to be damaged and put together again.</summary>
internal sealed record Level2Parts(byte[] Header, List<byte[]> Metadata, List<List<byte[]>> Cuts)
{
    private const int HeaderBytes = 24,
        SizeAt = 12,
        TypeAt = 15,
        CutNumberAt = 50,
        FrameBytes = 2432;

    public static Level2Parts Of(DateTimeOffset time, IReadOnlyList<WrittenCut> cuts) =>
        Of(Level2Writer.Gzipped("KDOX", time, cuts));

    /// <param name="gzipped">Of bare messages 31.</param>
    public static Level2Parts Of(byte[] gzipped)
    {
        var plain = new MemoryStream();
        new GZipStream(new MemoryStream(gzipped), CompressionMode.Decompress).CopyTo(plain);
        var (file, messages) = (plain.ToArray(), new List<byte[]>());
        for (var at = HeaderBytes; at < file.Length; at += messages[^1].Length)
        {
            var isRadial = file[at + TypeAt] == 31;
            var length = isRadial ? SizeAt + 2 * BinaryPrimitives.ReadUInt16BigEndian(file.AsSpan(at + SizeAt)) : FrameBytes;
            messages.Add(file[at..(at + length)]);
        }

        var cuts = messages.Where(message => message[TypeAt] == 31).GroupBy(message => message[CutNumberAt]);
        var metadata = messages.FindAll(message => message[TypeAt] != 31);
        return new(file[..HeaderBytes], metadata, [.. cuts.Select(cut => cut.ToList())]);
    }

    public byte[] Bare() => Join([Header, .. Metadata, .. Cuts.SelectMany(cut => cut)]);

    /// <summary>The metadata in one bzip2 record, then each cut's rays by 120.</summary>
    public byte[] InRecords()
    {
        var records = Cuts.SelectMany(cut => cut.Chunk(120)).Prepend([.. Metadata]);
        return Join([Header, .. records.Select(record => LedBySize(Mornings.Bzip2(Join(record))))]);

        static byte[] LedBySize(byte[] record) => [.. BitConverter.GetBytes(record.Length).Reverse(), .. record];
    }

    private static byte[] Join(byte[][] parts)
    {
        var joined = new MemoryStream();
        Array.ForEach(parts, part => joined.Write(part));
        return joined.ToArray();
    }
}
