namespace Roostcount.Radar.Sources;

/// <summary>Scans on disk: in the archive's layout or, where there is none, anywhere under the folder.</summary>
internal sealed class FolderScanSource : IScanSource
{
    private static readonly TimeSpan IndexLife = TimeSpan.FromMinutes(1);
    private readonly string _root;
    private readonly Lock _indexing = new();
    private ILookup<string, ScanRef>? _index;
    private long _indexedAt;

    public FolderScanSource(SourceSettings settings)
    {
        _root = Path.GetFullPath(settings.Location);
        Settings = settings with { Location = _root, Endpoint = null };
        RequireRoot();
    }

    public SourceSettings Settings { get; }

    public Task<IReadOnlyList<ScanRef>> ListAsync(string station, DateOnly utcDate, CancellationToken cancel)
    {
        // An unmounted disk must not read as a day without scans.
        RequireRoot();
        try
        {
            var folder = ScanName.Folder(station, utcDate);
            var laidOut = Path.Combine(_root, folder);
            var scans = Directory.Exists(laidOut) ? ScansUnder(laidOut) : Index();
            return Task.FromResult<IReadOnlyList<ScanRef>>([.. scans[folder]]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ScanSourceException($"Cannot list {_root}: {error.Message} Check the folder's permissions.", inner: error);
        }
    }

    public async Task ReadAsync(ScanRef scan, long offset, Memory<byte> into, CancellationToken cancel)
    {
        try
        {
            await using var file = new FileStream(
                Path.Combine(_root, scan.Key),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                0
            );
            file.Position = offset;
            await file.ReadExactlyAsync(into, cancel);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ScanSourceException($"Cannot read {scan.Key} in {_root}: {error.Message}", inner: error);
        }
    }

    public void Dispose() { }

    private void RequireRoot()
    {
        if (!Directory.Exists(_root))
        {
            throw new ScanSourceException(
                $"The folder {_root} does not exist. Give --source a folder of scans, or s3://BUCKET.",
                isLasting: true
            );
        }
    }

    private ILookup<string, ScanRef> Index()
    {
        lock (_indexing)
        {
            if (_index is null || TimeProvider.System.GetElapsedTime(_indexedAt) > IndexLife)
            {
                _index = ScansUnder(_root);
                _indexedAt = TimeProvider.System.GetTimestamp();
            }

            return _index;
        }
    }

    private ILookup<string, ScanRef> ScansUnder(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 8,
            IgnoreInaccessible = false,
        };
        return (
            from file in new DirectoryInfo(folder).EnumerateFiles("*", options)
            let name = ScanName.Parse(file.Name)
            where name is not null
            let key = Path.GetRelativePath(_root, file.FullName).Replace(Path.DirectorySeparatorChar, '/')
            let target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file
            select (Name: name.Value, Scan: new ScanRef(key, name.Value.Time, target.Length))
        ).ToLookup(
            found => ScanName.Folder(found.Name.Station, DateOnly.FromDateTime(found.Name.Time.UtcDateTime)),
            found => found.Scan
        );
    }
}
