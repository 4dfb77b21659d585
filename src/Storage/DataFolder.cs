namespace Roostcount.Storage;

/// <summary>Where everything that roostcount keeps is put.</summary>
public sealed class DataFolder(string path)
{
    public string Path { get; } = System.IO.Path.GetFullPath(path);

    public string DatabaseFile => System.IO.Path.Combine(Path, "roostcount.db");

    /// <summary>Safe to delete: it is built again from the source.</summary>
    public string Cache => System.IO.Path.Combine(Path, "cache");

    public string Backups => System.IO.Path.Combine(Path, "backups");

    public string Logs => System.IO.Path.Combine(Path, "logs");

    /// <summary>A path for a backup that is made now.</summary>
    public static string NewBackupIn(string folder, string why) =>
        System.IO.Path.Combine(Directory.CreateDirectory(folder).FullName, $"{why}-{DateTime.UtcNow:yyyyMMdd-HHmmss-fff}.db");

    /// <exception cref="StorageException">The folder cannot be made or written.</exception>
    public void Prepare()
    {
        try
        {
            Directory.CreateDirectory(Path);
            File.Create(System.IO.Path.Combine(Path, $".probe-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause =
                File.Exists(Path) ? "It is a file."
                : error is UnauthorizedAccessException ? "Permission is denied."
                : error.Message;
            throw new StorageException(
                $"The data folder {Path} cannot be written. {cause} Give --data a folder that this user may write to.",
                error
            );
        }
    }
}
