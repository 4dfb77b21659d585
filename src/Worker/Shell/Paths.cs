namespace Roostcount.Worker.Shell;

internal static class Paths
{
    /// <summary>Windows and macOS take names that differ only in case for one file.</summary>
    public static bool AreSame(string one, string other)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return Path.GetFullPath(one).Equals(Path.GetFullPath(other), comparison);
    }
}
