using Roostcount.Storage;

namespace Roostcount.Worker.Shell;

/// <summary>A temporary folder, which is deleted with all that is in it.</summary>
internal sealed class ScratchFolder(string prefix = "roostcount-") : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory(prefix);

    public DataFolder AsDataFolder() => new(_folder.FullName);

    public void Dispose() => _folder.Delete(recursive: true);
}
