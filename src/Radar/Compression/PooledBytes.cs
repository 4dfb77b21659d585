using System.Buffers;
using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Compression;

/// <summary>A growing, pooled buffer that refuses to pass a limit.</summary>
internal sealed class PooledBytes(int limit, string what) : IDisposable
{
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(2 << 20);
    private int _count;

    public ReadOnlyMemory<byte> Written => _buffer.AsMemory(0, _count);

    /// <summary>The free space, which is at least <paramref name="bytes"/> long.</summary>
    public Span<byte> Reserve(int bytes)
    {
        if (_buffer.Length - _count < bytes)
        {
            var larger = ArrayPool<byte>.Shared.Rent(_count + bytes);
            Written.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_buffer);
            _buffer = larger;
        }

        return _buffer.AsSpan(_count);
    }

    public void Advance(int bytes)
    {
        _count += bytes;
        Limits.Require(_count, limit, what);
    }

    public void DropFirst(int bytes)
    {
        Written[bytes..].CopyTo(_buffer);
        _count -= bytes;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);
}
