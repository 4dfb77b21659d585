using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Storage;

namespace Roostcount.Worker.Commands;

internal sealed class BackupCommand : Verb
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write. [default: a dated file in the data folder's backups/]",
        HelpName = "FILE",
    };

    public BackupCommand()
        : base(
            "backup",
            "Copy the whole database to one SQLite file. It is safe while roostcount runs.",
            "backup --out /mnt/backups/roostcount.db"
        ) => Add(_out);

    public override async Task<int> RunAsync(Invocation call)
    {
        await using var services = call.ServicesOnStoredData();
        var database = services.GetRequiredService<Database>();
        var path = Path.GetFullPath(call.Get(_out) ?? DataFolder.NewBackupIn(call.Data.Backups, "backup"));
        if (path == call.Data.DatabaseFile || Directory.Exists(path))
        {
            throw new UsageException($"{path} is a folder, or the database itself. Give --out the name of another file.");
        }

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

        call.Out.WriteLine(path);
        return CommandLine.Success;
    }
}
