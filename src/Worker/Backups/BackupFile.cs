using Roostcount.Storage;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Backups;

/// <summary>Writes and opens backups.</summary>
internal static class BackupFile
{
    private static readonly string[] SqliteEndings = ["", "-wal", "-shm"];

    public static void Write(Database database, string path)
    {
        // Under another name until it is whole, so that a failure never replaces a good backup.
        var partial = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            database.BackUp(partial);
            File.Move(partial, path, overwrite: true);
        }
        catch (StorageException error) when (!error.IsCorruption)
        {
            throw new CommandException(
                $"The backup {path} could not be written. Check that its folder is writable and has room.",
                error
            );
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>Opens a copy of a backup, since an older one is migrated, and the file itself must stay as it is.</summary>
    /// <exception cref="CommandException">It is corrupt, or is no backup.</exception>
    public static Database OpenCopy(string file, string copy)
    {
        File.Copy(file, copy);
        File.SetAttributes(copy, FileAttributes.Normal);
        Database? backup = null;
        try
        {
            backup = Database.OpenFile(copy);
            backup.Verify();

            // Any other SQLite file would open as an empty database, and wipe ours.
            if (backup.IsEmpty())
            {
                throw new StorageException("It is empty.") { IsCorruption = true };
            }

            return backup;
        }
        catch (StorageException error)
        {
            backup?.Dispose();
            throw new CommandException(
                error.IsCorruption
                    ? $"{file} is corrupt, or holds no roostcount data. Nothing was changed. Try another backup."
                    : error.Message.Replace(copy, file, StringComparison.Ordinal),
                error
            );
        }
    }

    /// <summary>A corrupt database cannot be copied by SQLite, so its files are moved out of the way as they are.</summary>
    public static void MoveCorrupt(DataFolder data, string path)
    {
        foreach (var ending in SqliteEndings.Where(ending => File.Exists(data.DatabaseFile + ending)))
        {
            File.Move(data.DatabaseFile + ending, path + ending, overwrite: true);
        }
    }
}
