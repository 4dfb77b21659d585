using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Roostcount.Radar.Frames;

/// <summary>A frame as a lossless PNG, whose channels are data rather than colours.</summary>
public static class FramePicture
{
    /// <summary>Reflectivity, the next tilt and velocity: what the detector sees and is trained on.</summary>
    public static byte[] ForTraining(Frame frame) => Encode(frame.Reflectivity, frame.UpperReflectivity, frame.Velocity);

    /// <summary>Reflectivity, velocity and ρhv: what a reviewer sees, once the page has coloured them.</summary>
    public static byte[] ForScreening(Frame frame) => Encode(frame.Reflectivity, frame.Velocity, frame.Correlation);

    private static byte[] Encode(byte[] red, byte[] green, byte[]? blue)
    {
        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            var line = new byte[1 + 3 * Frame.Size];
            for (var start = 0; start < red.Length; start += Frame.Size)
            {
                for (var column = 0; column < Frame.Size; column++)
                {
                    line[1 + 3 * column] = red[start + column];
                    line[2 + 3 * column] = green[start + column];
                    line[3 + 3 * column] = blue?[start + column] ?? 0;
                }

                deflate.Write(line);
            }
        }

        byte[] side = BigEndian(Frame.Size),
            eightBitRgb = [8, 2, 0, 0, 0];
        return
        [
            0x89,
            .. "PNG\r\n\u001A\n"u8,
            .. Chunk("IHDR"u8, [.. side, .. side, .. eightBitRgb]),
            .. Chunk("IDAT"u8, packed.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] checkedPart = [.. type, .. data];
        return [.. BigEndian((uint)data.Length), .. checkedPart, .. BigEndian(Crc32.HashToUInt32(checkedPart))];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
