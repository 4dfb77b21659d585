using System.Globalization;
using Roostcount.Radar;
using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Volumes;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tracking.Days;

/// <summary>A scan being worked on. The cuts of its frame are read first, and the others only if something is counted.</summary>
public sealed class OpenScan(IScanSource source, ScanRef scan, BirdCounter counter) : IDisposable
{
    private const int ShareDigits = 3;

    private ScanDownload? _download = new(source, scan);

    // What is known of it from its frame on.
    private ScanOutcome _rendered = new(scan, null);

    public ScanRef Scan => scan;

    internal bool IsLocal => !source.Settings.Location.StartsWith(SourceSettings.S3Scheme, StringComparison.OrdinalIgnoreCase);

    public Frame? Frame { get; private set; }

    /// <summary>Why the scan is unreadable, if it is.</summary>
    public string? Problem { get; private set; }

    /// <summary>What is damaged in a scan that could be used all the same.</summary>
    public IReadOnlyList<string> Losses { get; private set; } = [];

    public IReadOnlyList<BirdSweep> Sweeps { get; private set; } = [];

    /// <inheritdoc cref="ScanOutcome.Coverage"/>
    internal double Coverage { get; private set; }

    /// <summary>The tilts that <see cref="Sweeps"/> lacks have not been read, and are not known to be lost.</summary>
    internal bool HasUnreadCuts { get; private set; }

    /// <summary>What has come of it so far.</summary>
    internal ScanOutcome Outcome =>
        _rendered with
        {
            Problem = Problem,
            Damage = Losses.Count > 0 ? string.Join(" ", Losses) : null,
            Coverage = Coverage,
        };

    /// <summary>Null if the scan is unreadable.</summary>
    /// <exception cref="ScanSourceException">The download failed.</exception>
    public async Task<Frame?> RenderAsync(CancellationToken cancel)
    {
        try
        {
            var volume = await _download!.ReadAsync(FrameRenderer.Request, cancel);
            RequireSBand(volume.Beam);
            (Frame, Sweeps, Losses) = (FrameRenderer.Render(volume), counter.Variants.Prepare(volume, []), volume.Losses);
            (Coverage, HasUnreadCuts) = (FrameCuts.Coverage(volume), volume.IsExcerpt);
            _rendered = Described(volume, Frame);
            if (!volume.IsExcerpt)
            {
                Dispose();
            }
        }
        catch (UnreadableScanException error)
        {
            Problem = error.Message;
            Dispose();
        }

        Leftovers.ClearAfter(scan);
        return Frame;
    }

    /// <summary>Completes <see cref="Sweeps"/> for these circles. It can be done once.</summary>
    /// <exception cref="ScanSourceException">The download failed.</exception>
    public Task ReadSweepsAsync(IReadOnlyCollection<Circle> circles, CancellationToken cancel) => ReadSweepsAsync(circles, forVariants: false, cancel);

    /// <inheritdoc cref="ReadSweepsAsync(IReadOnlyCollection{Circle}, CancellationToken)"/>
    /// <param name="forVariants">Also reads the tilts that only the other rule needs.</param>
    internal async Task ReadSweepsAsync(IReadOnlyCollection<Circle> circles, bool forVariants, CancellationToken cancel)
    {
        try
        {
            if (_download is not null && circles.Any(circle => forVariants ? counter.Variants.LacksTiltFor(Sweeps, circle) : counter.LacksTiltFor(Sweeps, circle)))
            {
                var request = forVariants ? counter.Variants.Request(circles, Sweeps) : counter.Request(circles, Sweeps);
                var volume = await _download.ReadAsync(request, cancel);
                (Sweeps, Losses, HasUnreadCuts) = (counter.Variants.Prepare(volume, Sweeps), volume.Losses, volume.IsExcerpt);
            }
        }
        catch (UnreadableScanException error)
        {
            (Losses, HasUnreadCuts) = ([$"Only its lowest sweeps could be read. {error.Message}"], false);
        }

        Dispose();
    }

    /// <summary>The birds in each circle, with what the scan does not cover as none. The sweeps are let go afterwards.</summary>
    public async Task<double[]> CountAsync(IReadOnlyCollection<Circle> circles, CancellationToken cancel)
    {
        await ReadSweepsAsync(circles, cancel);
        double[] birds = [.. circles.Select(circle => counter.Count(Sweeps, circle))];
        Sweeps = [];
        return birds;
    }

    /// <summary>The boxes with their birds. The sweeps are let go afterwards.</summary>
    /// <param name="matters">Only for these boxes is more of the scan fetched. Another gets a rough figure if it needs more.</param>
    internal async Task<List<Box>> CountAsync(List<Box> boxes, Func<Box, bool> matters, CancellationToken cancel)
    {
        await ReadSweepsAsync([.. boxes.Where(matters).Select(box => box.Circle)], cancel);
        var counted = boxes.ConvertAll(Counted);
        Sweeps = [];
        Leftovers.ClearAfter(scan);
        return counted;
    }

    public void Dispose()
    {
        _download?.Dispose();
        _download = null;
    }

    /// <summary>A season has one cross-section, which is NEXRAD's.</summary>
    private static void RequireSBand(Beam beam)
    {
        if (!beam.IsSBand)
        {
            throw new UnreadableScanException(
                $"Its radar's wavelength is {beam.WavelengthCm:0.0} cm, and days are counted only at S band. Use a NEXRAD scan."
            );
        }
    }

    private ScanOutcome Described(Volume volume, Frame frame) =>
        new(scan, null)
        {
            Pattern = volume.Pattern,
            Lacks = [.. FrameLacks.Of(volume, frame)],
            BaseTilt = BaseTilt.DegreesOf(volume)?.ToString("0.0;-0.0;0.0", CultureInfo.InvariantCulture) ?? "",
            RainShare = RainCover.Of(volume, frame) is { } rain ? Math.Round(rain.Share, ShareDigits) : null,
        };

    private Box Counted(Box box)
    {
        if (HasUnreadCuts && counter.LacksTiltFor(Sweeps, box.Circle))
        {
            return box with { RoughBirds = counter.Count(Sweeps, box.Circle) };
        }

        var birds = counter.CountIfCovered(Sweeps, box.Circle);
        var variants = birds is null ? null : counter.Variants.Count(Sweeps, box.Circle, HasUnreadCuts);
        return box with { Birds = birds, IsUncovered = birds is null, Variants = variants };
    }
}
