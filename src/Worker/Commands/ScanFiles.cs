using Roostcount.Radar;
using Roostcount.Radar.Sources;
using Roostcount.Worker.Hosting;

namespace Roostcount.Worker.Commands;

/// <summary>Scans named on the command line.</summary>
internal static class ScanFiles
{
    /// <summary>Each file as named, and the files in and under each folder, less those that are plainly not scans.</summary>
    public static List<string> Expand(IEnumerable<string> paths) =>
        [.. paths.SelectMany(path => Directory.Exists(path) ? In(path) : [path]).Distinct()];

    /// <summary>Reads one file, naming it in any refusal.</summary>
    public static T Read<T>(string path, Func<string, T> read)
    {
        try
        {
            return read(path);
        }
        catch (UnreadableScanException error)
        {
            throw new CommandException($"{path}: {error.Message}", error);
        }
    }

    /// <summary>Reads one of many files. A refusal is reported, and gives null.</summary>
    public static T? TryRead<T>(string path, Func<string, T> read, Terminal terminal)
        where T : class
    {
        try
        {
            return Read(path, read);
        }
        catch (CommandException error)
        {
            terminal.WriteLine($"error: {Terminal.OneLine(error.Message)}");
            return null;
        }
    }

    private static List<string> In(string folder) =>
        Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 })
            .Where(file => !ScanName.IsCompanion(file))
            .Order(StringComparer.Ordinal)
            .ToList()
            is { Count: > 0 } files
            ? files
            : throw new CommandException($"The folder {folder} holds no scans. Check the path.");
}
