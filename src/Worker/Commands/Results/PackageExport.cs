using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings.Package;
using Roostcount.Review.Surveys;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Results;

/// <summary><c>export package</c>, and its flags.</summary>
internal sealed class PackageExport
{
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "For package, write into a folder that is not empty. Other files stay." };
    private readonly Option<bool> _names = new("--with-names") { Description = "For package, give reviewers' names in place of numbers." };
    private readonly Option<bool> _notes = new("--with-notes") { Description = "For package, include people's notes and reasons, and messages that may name your folders." };

    public PackageExport(Command command) => Array.ForEach([_overwrite, _names, _notes], command.Add);

    public bool HasFlags(Invocation call) => call.Get(_overwrite) || call.Get(_names) || call.Get(_notes);

    public int Run(Invocation call, IServiceProvider services, Selection selection, string folder)
    {
        if (File.Exists(folder))
        {
            throw new UsageException($"{folder} is a file. Give --out the name of a folder.");
        }

        if (!call.Get(_overwrite) && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new CommandException($"{folder} is not empty. Name another folder, or add --overwrite.");
        }

        var privacy = new Privacy(call.Get(_names), call.Get(_notes));
        var provisional = WriteWhole(folder, scratch => services.GetRequiredService<DataPackage>().Write(selection, privacy, scratch));
        call.Say($"Wrote a data package to {folder}. {privacy.InWords}", "Before you deposit it, read its README.md, and choose its authors and licence.");
        if (provisional is not null)
        {
            call.Terminal.WriteOneLine($"Provisional, and marked so: {provisional}. `roostcount status` says why.");
        }

        return ExitCode.Success;
    }

    /// <summary>The files are moved in only when all are written, so that a failure leaves an earlier package whole.</summary>
    private static string? WriteWhole(string folder, Func<string, string?> write)
    {
        var isNew = !Directory.Exists(folder);
        var scratch = Path.Combine(folder, $".unfinished-{Environment.ProcessId}");
        try
        {
            Directory.CreateDirectory(scratch);
            var result = write(scratch);
            var hadPackage = File.Exists(Path.Combine(folder, DataPackage.Descriptor));
            foreach (var name in DataPackage.Names)
            {
                if (File.Exists(Path.Combine(scratch, name)))
                {
                    File.Move(Path.Combine(scratch, name), Path.Combine(folder, name), overwrite: true);
                }
                else if (hadPackage)
                {
                    File.Delete(Path.Combine(folder, name));
                }
            }

            return result;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"Cannot write into {folder}: {error.Message.Replace(scratch, folder, StringComparison.Ordinal).TrimEnd('.')}. Choose another place.", error);
        }
        finally
        {
            if (Directory.Exists(scratch))
            {
                Directory.Delete(scratch, recursive: true);
            }

            if (isNew && Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
    }
}
