using Roostcount.Radar.Compression;
using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Sources;

/// <summary>One scan, fetched only as far as the cuts that are asked for.</summary>
public sealed class ScanDownload(IScanSource source, ScanRef scan) : IDisposable
{
    private const int LeastRequestBytes = 1 << 20;
    private byte[] _buffer = [];

    public ScanRef Scan => scan;

    public int BytesFetched { get; private set; }

    private ReadOnlyMemory<byte> Fetched => _buffer.AsMemory(0, BytesFetched);

    /// <exception cref="UnreadableScanException">The file is not a usable scan.</exception>
    /// <exception cref="ScanSourceException">The download failed.</exception>
    public async Task<Volume> ReadAsync(VolumeRequest request, CancellationToken cancel)
    {
        Limits.RequireFileSize(scan.Bytes);
        while (BytesFetched < scan.Bytes && !VolumeReader.IsEnough(Fetched, request))
        {
            var more =
                BytesFetched == 0 ? scan.Bytes * 3 / 10
                : VolumeReader.CanReadPart(Fetched.Span) ? scan.Bytes / 6
                : scan.Bytes;
            await FetchAsync(Math.Max(more, LeastRequestBytes), cancel);
        }

        var volume = VolumeReader.Read(Fetched, scan.Name, request);
        if (volume.IsExcerpt || BytesFetched == scan.Bytes)
        {
            return volume;
        }

        await FetchAsync(scan.Bytes, cancel);
        return VolumeReader.Read(Fetched, scan.Name, request);
    }

    public void Dispose() => Replace([]);

    private async Task FetchAsync(long more, CancellationToken cancel)
    {
        var end = (int)Math.Min(scan.Bytes, BytesFetched + more);
        if (end > _buffer.Length)
        {
            // Most scans are never read past their start. One that is gets room for all of it, once.
            var larger = PooledBytes.Pool.Rent(BytesFetched == 0 ? end : (int)scan.Bytes);
            Fetched.CopyTo(larger);
            Replace(larger);
        }

        await source.ReadAsync(scan, BytesFetched, _buffer.AsMemory(BytesFetched..end), cancel);
        BytesFetched = end;
    }

    private void Replace(byte[] buffer)
    {
        if (_buffer.Length > 0)
        {
            PooledBytes.Pool.Return(_buffer);
        }

        _buffer = buffer;
    }
}
