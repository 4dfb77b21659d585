using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.BZip2;

namespace Roostcount.Radar.Compression;

internal static class Bzip2
{
    /// <summary>False if the stream is corrupt or cut short.</summary>
    public static bool TryUnpack(ReadOnlyMemory<byte> packed, PooledBytes into)
    {
        try
        {
            using var stream = new BZip2InputStream(new MemoryStream(packed.ToArray()));
            int read;
            while ((read = stream.Read(into.Reserve(1 << 16)[..(1 << 16)])) > 0)
            {
                into.Advance(read);
            }

            return true;
        }
        catch (Exception error) when (error is SharpZipBaseException or IOException or IndexOutOfRangeException)
        {
            return false;
        }
    }
}
