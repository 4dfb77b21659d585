using System.IO.Compression;
using System.Text;

namespace Roostcount.Import.Tables;

/// <summary>A file's text, gzipped or not, in whatever encoding a spreadsheet saved it.</summary>
internal static class TableText
{
    public const int MostBytes = 256 << 20;

    /// <exception cref="InputException">It cannot be read, or is too large.</exception>
    public static string Read(string path) => string.Concat(Lines(Bytes(path)).Select(line => line + "\n"));

    /// <summary>One at a time, so that a large table is never held as text.</summary>
    public static IEnumerable<string> Lines(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), Unmarked(bytes), detectEncodingFromByteOrderMarks: true);

        // DOS ended files with Ctrl-Z, and a file that was joined or saved twice may have further marks inside.
        while (reader.ReadLine() is { } line)
        {
            yield return line.TrimEnd('\u001A', '\0').Replace("\uFEFF", "", StringComparison.Ordinal);
        }
    }

    /// <summary>It has no last line break, in any of the encodings that are read.</summary>
    public static bool EndsInMidLine(byte[] bytes) => bytes.AsSpan().TrimEnd("\u001A\0"u8) is not [.., (byte)'\n' or (byte)'\r'];

    private static Encoding Unmarked(byte[] bytes) =>
        bytes switch
        {
            [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,

            // Numbers, dates and ids are ASCII in every code page, so a wrong guess can only touch free text.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

    /// <exception cref="InputException">It cannot be read, or is too large.</exception>
    public static byte[] Bytes(string path)
    {
        try
        {
            // Excel keeps a file open for writing, and Windows then admits only readers that allow it.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = Limited(file, path);
            if (bytes is not [0x1F, 0x8B, _, _, _, _, ..])
            {
                return bytes;
            }

            // GZipStream ends quietly on a file that is cut short. A whole one closes with the length of its last member.
            using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            var unpacked = Limited(gzip, path);
            return System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4)) <= unpacked.Length
                ? unpacked
                : throw new InvalidDataException();
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path} is a gzip file that is damaged or cut short. Copy it again.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause =
                Directory.Exists(path) ? "is a folder. Name the files in it"
                : File.Exists(path) ? $"cannot be read: {error.Message.TrimEnd('.')}"
                : "does not exist. Check the path";
            throw new InputException($"{path} {cause}.", error);
        }
    }

    private static byte[] Limited(Stream stream, string path)
    {
        using var whole = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, MostBytes) : 0);
        var piece = new byte[1 << 16];
        while (stream.Read(piece) is > 0 and var read)
        {
            if (whole.Length + read > MostBytes)
            {
                throw new InputException($"{path} holds more than {MostBytes >> 20} MB of text. Split it into several files.");
            }

            whole.Write(piece, 0, read);
        }

        return whole.Length == whole.Capacity ? whole.GetBuffer() : whole.ToArray();
    }
}
