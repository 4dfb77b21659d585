namespace Roostcount.Worker.Monitoring;

/// <summary>How many bytes of scans this process has fetched for counting.</summary>
internal sealed class Downloads
{
    private long _bytes;

    public long Bytes => Interlocked.Read(ref _bytes);

    /// <summary>As in "0.4 MB", "310 MB" or "8.2 GB".</summary>
    public static string Size(double bytes) =>
        bytes switch
        {
            < 1e7 => $"{bytes / 1e6:0.#} MB",
            < 1e9 => $"{bytes / 1e6:0} MB",
            < 1e12 => $"{bytes / 1e9:0.0} GB",
            _ => $"{bytes / 1e12:0.0} TB",
        };

    public void Add(long bytes) => Interlocked.Add(ref _bytes, bytes);
}
