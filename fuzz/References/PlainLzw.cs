using System.Runtime.InteropServices;

namespace Roostcount.Fuzz.References;

/// <summary>Unix compress, undone in the plainest way: a code stands for a stretch of what has already come out.</summary>
internal static class PlainLzw
{
    private const int HeaderBytes = 3;
    private const int Letters = 256;
    private const int ClearCode = 256;
    private const int FirstWidth = 9;
    private const int LastWidth = 16;
    private const int CodesInGroup = 8;

    /// <summary>What comes out before any fault. Null if that is more than is wanted.</summary>
    /// <remarks>A file that ends within the padding of a group may be called sound or not.</remarks>
    public static (byte[] Text, bool? IsSound)? Unpack(byte[] file, int mostBytes)
    {
        // The flags: whether there is a clear code, two unused bits, and the widest code.
        if (file is not [_, _, var flags, ..] || (flags & 0x7F) is not (> FirstWidth and <= LastWidth and var widest))
        {
            return ([], false);
        }

        var mayClear = flags >= 0x80;
        var firstFree = mayClear ? ClearCode + 1 : Letters;
        List<byte> text = [];
        List<(int Start, int Length)> stretches = [];
        (int Start, int Length)? last = null;
        var (at, width, codesAtWidth) = (8 * HeaderBytes, FirstWidth, 0);
        while (at + width <= 8 * file.Length && text.Count <= mostBytes)
        {
            var code = CodeAt(file, at, width);
            (at, codesAtWidth) = (at + width, codesAtWidth + 1);
            if (mayClear && code == ClearCode && text.Count > 0)
            {
                stretches.Clear();
                last = null;
                BeginGroup(FirstWidth);
                continue;
            }

            if (last is var (start, length) && firstFree + stretches.Count < 1 << widest)
            {
                stretches.Add((start, length + 1));
            }

            if (code >= Letters && (code < firstFree || code - firstFree >= stretches.Count))
            {
                return ([.. text], false);
            }

            var before = text.Count;
            if (code < Letters)
            {
                text.Add((byte)code);
            }
            else
            {
                // Only its last byte can lie in what is being added.
                var (from, count) = stretches[code - firstFree];
                text.AddRange(CollectionsMarshal.AsSpan(text).Slice(from, count - 1));
                text.Add(text[from + count - 1]);
            }

            last = (before, text.Count - before);

            if (firstFree + stretches.Count >= 1 << width && width < widest)
            {
                BeginGroup(width + 1);
            }
        }

        return text.Count <= mostBytes ? ([.. text], at <= 8 * file.Length ? true : null) : null;

        void BeginGroup(int nextWidth)
        {
            at += (CodesInGroup - codesAtWidth % CodesInGroup) % CodesInGroup * width;
            (width, codesAtWidth) = (nextWidth, 0);
        }
    }

    private static int CodeAt(byte[] file, int start, int width)
    {
        var code = 0;
        for (var bit = start + width - 1; bit >= start; bit--)
        {
            code = code << 1 | file[bit / 8] >> bit % 8 & 1;
        }

        return code;
    }
}
