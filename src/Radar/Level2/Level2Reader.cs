using Roostcount.Radar.Compression;
using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Level2;

/// <summary>Reads NEXRAD Level II, as bare messages or bzip2 records, each perhaps packed again as a whole.</summary>
internal static class Level2Reader
{
    public static Volume Read(ReadOnlyMemory<byte> file, VolumeRequest request)
    {
        if (RecordFile.Matches(file.Span))
        {
            return new RecordFile(file, request).Read();
        }

        using var content = new Unwrapper(file);
        content.ReadMore();
        if (RecordFile.Matches(content.Pending.Span))
        {
            return new RecordFile(content.ReadToEnd(), request).Read();
        }

        var header = VolumeHeader.Parse(content.Pending.Span) ?? throw new UnreadableScanException(content.IsDamaged
            ? "Its compression is damaged from the start. Download it again."
            : "It is not radar data. Give a NEXRAD Level II file.");
        content.Consume(VolumeHeader.Bytes);
        return ReadBare(header, content, request);
    }

    private static Volume ReadBare(VolumeHeader header, Unwrapper content, VolumeRequest request)
    {
        var messages = new MessageReader(request);
        do
        {
            content.Consume(messages.Read(content.Pending.Span));
        }
        while (content.ReadMore());

        List<string> losses = [];
        if (content.IsDamaged)
        {
            losses.Add("The compressed data is damaged or cut short.");
        }

        return VolumeBuilder.Build(header, [messages], null, losses);
    }
}
