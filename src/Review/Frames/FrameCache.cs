using System.Text.Json;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Frames;

/// <param name="Id">Names the scan's picture under the day's <c>frames/</c>.</param>
public sealed record PreparedScan(string Id, DateTimeOffset Time, bool HasCorrelation);

/// <summary>Prepared days on disk, a folder each, under a size cap. A folder appears whole or not at all.</summary>
public sealed class FrameCache(DataFolder data, ReviewSettings settings)
{
    private const string Manifest = "scans.json";
    private const string Unfinished = ".unfinished";

    public string FolderOf(Day day) => Path.Combine(data.Cache, $"{day.Station}-{day.Date.Iso()}-{day.Id}-{day.Revision}");

    public static string PictureIn(string folder, PreparedScan scan) => Path.Combine(folder, scan.Id + ".png");

    public static string SweepsIn(string folder, PreparedScan scan) => Path.Combine(folder, scan.Id + ".sweeps");

    /// <summary>Null if the day is not in the cache. Asking counts as using it.</summary>
    public IReadOnlyList<PreparedScan>? Find(Day day)
    {
        try
        {
            var folder = FolderOf(day);
            if (!Directory.Exists(folder))
            {
                return null;
            }

            var scans = JsonSerializer.Deserialize<List<PreparedScan>>(File.ReadAllBytes(Path.Combine(folder, Manifest)))!;
            Directory.SetLastWriteTimeUtc(folder, DateTime.UtcNow);
            return scans.TrueForAll(scan => File.Exists(PictureIn(folder, scan)) && File.Exists(SweepsIn(folder, scan)))
                ? scans
                : null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }

    /// <param name="fill">Writes the day's files into the folder that it is given.</param>
    public async Task<IReadOnlyList<PreparedScan>> AddAsync(Day day, Func<string, Task<IReadOnlyList<PreparedScan>>> fill)
    {
        var folder = FolderOf(day);
        var building = Directory.CreateDirectory($"{folder}-{Guid.NewGuid():N}{Unfinished}").FullName;
        try
        {
            var scans = await fill(building);
            await File.WriteAllBytesAsync(Path.Combine(building, Manifest), JsonSerializer.SerializeToUtf8Bytes(scans));
            Remove(folder);
            Directory.Move(building, folder);
            Trim(keep: folder);
            return scans;
        }
        finally
        {
            Remove(building);
        }
    }

    public void Remove(Day day) => Remove(FolderOf(day));

    private void Trim(string keep)
    {
        var room = (long)settings.CacheMegabytes << 20;
        foreach (
            var folder in new DirectoryInfo(data.Cache).GetDirectories().OrderByDescending(folder => folder.LastWriteTimeUtc)
        )
        {
            var unfinished = folder.Name.EndsWith(Unfinished, StringComparison.Ordinal);
            room -= unfinished ? 0 : BytesIn(folder);
            if (unfinished ? folder.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1) : room < 0 && folder.FullName != keep)
            {
                Remove(folder.FullName);
            }
        }
    }

    // Another request may be trimming the same folders.
    private static long BytesIn(DirectoryInfo folder)
    {
        try
        {
            return folder.EnumerateFiles().Sum(file => file.Length);
        }
        catch (IOException)
        {
            return 0;
        }
    }

    private static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (DirectoryNotFoundException) { }
    }
}
