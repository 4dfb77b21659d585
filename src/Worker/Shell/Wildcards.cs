namespace Roostcount.Worker.Shell;

/// <summary>Expands * and ? in the names of files, which the shells of Windows leave to the program.</summary>
internal static class Wildcards
{
    public static string[] Expand(IEnumerable<string> paths) => [.. paths.SelectMany(Matches)];

    /// <summary>A pattern that matches nothing stays as it is, so that it is refused by name.</summary>
    private static string[] Matches(string path)
    {
        var pattern = Path.GetFileName(path);
        var folder = path[..^pattern.Length];
        var searched = folder.Length == 0 ? "." : folder;
        if (!pattern.AsSpan().ContainsAny('*', '?') || Path.Exists(path) || !Directory.Exists(searched))
        {
            return [path];
        }

        var names = new DirectoryInfo(searched).GetFileSystemInfos(pattern, new EnumerationOptions());
        return names.Length == 0 ? [path] : [.. names.Select(entry => folder + entry.Name).Order(StringComparer.Ordinal)];
    }
}
