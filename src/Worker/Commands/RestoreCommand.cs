using System.CommandLine;
using Roostcount.Storage;

namespace Roostcount.Worker.Commands;

internal sealed class RestoreCommand : Verb
{
    private static readonly string[] SqliteFiles = ["", "-wal", "-shm"];

    private readonly Argument<string> _file = new("FILE") { Description = "A file from `roostcount backup`." };

    public RestoreCommand()
        : base(
            "restore",
            "Replace the database's content with a backup's. What it held is first saved in backups/.",
            "restore /mnt/backups/roostcount.db"
        ) => Add(_file);

    public override Task<int> RunAsync(Invocation call)
    {
        var (file, data) = (call.Get(_file), call.Data);
        if (!File.Exists(file) || new FileInfo(file).Length == 0 || Path.GetFullPath(file) == data.DatabaseFile)
        {
            throw new CommandException(
                $"{file} does not exist, is empty, or is the database itself. Name a file from `roostcount backup`."
            );
        }

        // An older backup is migrated as a copy, so that the file itself stays as it is.
        data.Prepare();
        var scratch = Directory.CreateDirectory(Path.Combine(data.Backups, $"restoring-{Environment.ProcessId}"));
        try
        {
            using var backup = OpenCopy(file, Path.Combine(scratch.FullName, "copy.db"));
            var saved = DataFolder.NewBackupIn(data.Backups, "before-restore");
            using var database = OpenSaving(data, call.Settings.Database, saved);
            database.ReplaceWith(backup);
            call.Out.WriteLine($"Restored {file} into {database.Description}. What was there is in {saved}.");
            return Task.FromResult(CommandLine.Success);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Database OpenCopy(string file, string copy)
    {
        File.Copy(file, copy);
        File.SetAttributes(copy, FileAttributes.Normal);
        Database? backup = null;
        try
        {
            backup = Database.OpenFile(copy);
            backup.Verify();

            // Any other SQLite file would open as an empty database, and wipe ours.
            return backup.Read(db => db.Surveys.Any() || db.Reviewers.Any())
                ? backup
                : throw new StorageException("") { IsCorruption = true };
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

    private static Database OpenSaving(DataFolder data, DatabaseSettings settings, string saved)
    {
        try
        {
            using var current = Database.Open(data, settings);
            current.Verify();
            current.BackUp(saved);
        }
        catch (StorageException error) when (error.IsCorruption)
        {
            foreach (var suffix in SqliteFiles.Where(suffix => File.Exists(data.DatabaseFile + suffix)))
            {
                File.Move(data.DatabaseFile + suffix, saved + suffix, overwrite: true);
            }
        }

        return Database.Open(data, settings);
    }
}
