using System.Buffers.Binary;
using System.Text;

namespace Roostcount.Radar.Level2;

/// <summary>The 24 bytes that open a file (ICD 2620010, "Volume Header Record").</summary>
internal sealed record VolumeHeader(string? Station, DateTimeOffset? Time)
{
    public const int Bytes = 24;

    public static VolumeHeader? Parse(ReadOnlySpan<byte> file) =>
        file.Length >= Bytes && (file.StartsWith("AR2V"u8) || file.StartsWith("ARCHIVE2"u8))
            ? new(
                StationOf(file[20..24]),
                TimeOf(BinaryPrimitives.ReadUInt16BigEndian(file[14..]), BinaryPrimitives.ReadUInt32BigEndian(file[16..]))
            )
            : null;

    /// <summary>ARCHIVE2 files leave the id blank.</summary>
    public static string? StationOf(ReadOnlySpan<byte> id) =>
        char.IsAsciiLetterUpper((char)id[0]) && !id.ContainsAnyExceptInRange((byte)'0', (byte)'Z')
            ? Encoding.ASCII.GetString(id)
            : null;

    /// <summary>Day 1 is 1970-01-01.</summary>
    public static DateTimeOffset? TimeOf(int day, uint milliseconds) =>
        day > 0 && milliseconds <= 86_401_000 ? DateTimeOffset.UnixEpoch.AddDays(day - 1).AddMilliseconds(milliseconds) : null;
}
