using System.Text.Json;
using System.Text.Json.Serialization;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Settings;

namespace Roostcount.Review.Frames;

/// <param name="Id">Names the scan's picture under the day's <c>frames/</c>.</param>
public sealed record PreparedScan(string Id, DateTimeOffset Time, bool HasCorrelation)
{
    /// <summary>It is a damaged copy, and not the file that the day was counted from.</summary>
    public bool IsDamaged { get; init; }

    /// <summary>The size of its file, if only the tilts that the day's tracks need were read of it.</summary>
    [JsonInclude]
    internal long? PartOfBytes { get; init; }
}

/// <summary>Prepared days on disk, a folder each, under a size cap. A folder appears whole or not at all.</summary>
public sealed class FrameCache(DataFolder data, ReviewSettings settings)
{
    private const string Manifest = "scans.json";
    private const string Unfinished = ".unfinished";

    /// <summary>For the default counting settings, as are the other members that take a day.</summary>
    public string FolderOf(Day day) => FolderOf(NameOf(day));

    public static string PictureIn(string folder, PreparedScan scan) => Path.Combine(folder, scan.Id + ".png");

    public static string SweepsIn(string folder, PreparedScan scan) => Path.Combine(folder, scan.Id + ".sweeps");

    /// <summary>Where every tilt goes once a scan that was read in part has been completed.</summary>
    internal static string AllSweepsIn(string folder, PreparedScan scan) => Path.Combine(folder, scan.Id + ".all.sweeps");

    /// <summary>Null if the day is not in the cache. Asking counts as using it.</summary>
    public IReadOnlyList<PreparedScan>? Find(Day day) => Find(NameOf(day));

    /// <param name="fill">Writes the day's files into the folder that it is given.</param>
    public Task<IReadOnlyList<PreparedScan>> AddAsync(Day day, Func<string, Task<IReadOnlyList<PreparedScan>>> fill) =>
        AddAsync(NameOf(day), fill);

    public void Remove(Day day) => Remove(NameOf(day));

    internal string FolderOf(string name) => Path.Combine(data.Cache, name);

    internal IReadOnlyList<PreparedScan>? Find(string name)
    {
        try
        {
            var folder = FolderOf(name);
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

    internal async Task<IReadOnlyList<PreparedScan>> AddAsync(string name, Func<string, Task<IReadOnlyList<PreparedScan>>> fill)
    {
        var folder = FolderOf(name);
        var building = Directory.CreateDirectory($"{folder}-{Guid.NewGuid():N}{Unfinished}").FullName;
        try
        {
            var scans = await fill(building);
            await File.WriteAllBytesAsync(Path.Combine(building, Manifest), JsonSerializer.SerializeToUtf8Bytes(scans));
            Delete(folder);
            Directory.Move(building, folder);
            Trim(keep: folder);
            return scans;
        }
        finally
        {
            Delete(building);
        }
    }

    internal void Remove(string name) => Delete(FolderOf(name));

    private static string NameOf(Day day) => new DayToShow(day, CountingRules.Default).CacheName;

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
                DeleteUnlessInUse(folder.FullName);
            }
        }
    }

    // Windows cannot delete a picture that is being sent. The next trim tries again.
    private static void DeleteUnlessInUse(string folder)
    {
        try
        {
            Delete(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException) { }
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

    private static void Delete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (DirectoryNotFoundException) { }
    }
}
