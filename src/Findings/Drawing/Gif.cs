namespace Roostcount.Findings.Drawing;

/// <summary>Writes an animation that repeats, after the GIF89a specification. Skia can read that format, but not write it.</summary>
internal static class Gif
{
    private const int BitsPerPixel = 8;
    private const int ClearCode = 1 << BitsPerPixel;
    private const int EndCode = ClearCode + 1;
    private const int MostCodes = 1 << 12;
    private const byte HasPaletteOf256 = 0xF7;
    private const byte Trailer = 0x3B;

    private static readonly byte[] RepeatForEver = [0x21, 0xFF, 11, .. "NETSCAPE2.0"u8, 3, 1, 0, 0, 0];
    private static readonly byte[] TimingHeader = [0x21, 0xF9, 4, 0];
    private static readonly byte[] PictureAtCorner = [0x2C, 0, 0, 0, 0];

    /// <param name="palette">Red, green and blue of 256 colours.</param>
    /// <param name="pictures">Each has an index into the palette for each pixel, by rows.</param>
    public static byte[] Of(int width, int height, byte[] palette, IEnumerable<(byte[] Pixels, TimeSpan Shown)> pictures)
    {
        List<byte> file = [.. "GIF89a"u8, .. Word(width), .. Word(height), HasPaletteOf256, 0, 0, .. palette, .. RepeatForEver];
        foreach (var (pixels, shown) in pictures)
        {
            var hundredths = (int)(shown.TotalSeconds * 100);
            file.AddRange([.. TimingHeader, .. Word(hundredths), 0, 0]);
            file.AddRange([.. PictureAtCorner, .. Word(width), .. Word(height), 0, BitsPerPixel]);
            file.AddRange(Packed(Codes(pixels)).Chunk(byte.MaxValue).SelectMany(block => block.Prepend((byte)block.Length)));
            file.Add(0);
        }

        return [.. file, Trailer];
    }

    private static byte[] Word(int value) => [(byte)value, (byte)(value >> 8)];

    /// <summary>LZW, starting afresh whenever the table is full.</summary>
    private static IEnumerable<(int Code, int Bits)> Codes(byte[] pixels)
    {
        Dictionary<(int Prefix, byte Pixel), int> table = [];
        yield return (ClearCode, BitsFor(EndCode));
        int prefix = pixels[0];
        foreach (var pixel in pixels.Skip(1))
        {
            if (table.TryGetValue((prefix, pixel), out var longer))
            {
                prefix = longer;
                continue;
            }

            var highest = EndCode + table.Count;
            yield return (prefix, BitsFor(highest));
            table[(prefix, pixel)] = highest + 1;
            prefix = pixel;
            if (highest + 2 == MostCodes)
            {
                yield return (ClearCode, BitsFor(highest + 1));
                table.Clear();
            }
        }

        yield return (prefix, BitsFor(EndCode + table.Count));
        yield return (EndCode, BitsFor(EndCode + table.Count + 1));

        static int BitsFor(int code) => int.Log2(code) + 1;
    }

    private static IEnumerable<byte> Packed(IEnumerable<(int Code, int Bits)> codes)
    {
        var pending = 0;
        var held = 0;
        foreach (var (code, bits) in codes)
        {
            pending |= code << held;
            for (held += bits; held >= 8; held -= 8)
            {
                yield return (byte)pending;
                pending >>= 8;
            }
        }

        if (held > 0)
        {
            yield return (byte)pending;
        }
    }
}
