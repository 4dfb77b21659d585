using System.Buffers;
using Microsoft.Extensions.Logging;
using Roostcount.Radar.Frames;

namespace Roostcount.Tracking.Detection;

/// <summary>A ring on one scan, with a score from 0 to 1.</summary>
public readonly record struct Ring(Circle Circle, double Score);

/// <summary>Finds rings in frames.</summary>
public sealed partial class RoostDetector : IDisposable
{
    /// <summary>Scans further apart than this are not shown to the model as neighbours.</summary>
    public static readonly TimeSpan NeighbourGap = TimeSpan.FromMinutes(15);

    private const int Side = 150;
    private const int Cells = Side * Side;
    private const int MostRings = 100;
    private const double SameRingOverlap = 0.3;

    private readonly OnnxModel _model;

    /// <exception cref="TrackingException">The model or the device cannot be used.</exception>
    public RoostDetector(DetectorSettings settings, ILogger<RoostDetector> logger)
    {
        _model = new OnnxModel(settings);
        LogDevice(logger, ModelId, Device == Device.Cuda ? "CUDA" : settings.Device == Device.Auto ? "the CPU, since CUDA is not available" : "the CPU");
    }

    public string ModelId => _model.Id;

    public Device Device => _model.Device;

    /// <summary>The rings of one frame, best first. Its neighbours in time help, but either may be missing.</summary>
    public IReadOnlyList<Ring> Detect(Frame frame, Frame? before, Frame? after, double minScore)
    {
        const int Pixels = Frame.Size * Frame.Size;
        var buffer = ArrayPool<float>.Shared.Rent(5 * Pixels + 4 * Cells);
        try
        {
            byte[]?[] layers = [frame.Reflectivity, frame.UpperReflectivity, frame.Velocity, before?.Reflectivity, after?.Reflectivity];
            for (var channel = 0; channel < layers.Length; channel++)
            {
                Scale(layers[channel], buffer.AsSpan(channel * Pixels, Pixels));
            }

            var circles = buffer.AsMemory(5 * Pixels, 4 * Cells);
            _model.Run(buffer.AsMemory(0, 5 * Pixels), circles);
            return Distinct(Peaks(circles.Span, minScore));
        }
        finally
        {
            ArrayPool<float>.Shared.Return(buffer);
        }
    }

    /// <summary>The rings of each scan of a morning, as soon as it and its neighbours have loaded. A null frame is a lost scan.</summary>
    public Task<IReadOnlyList<Ring>[]> DetectAsync(IReadOnlyList<(DateTimeOffset Time, Task<Frame?> Frame)> scans, double minScore)
    {
        var cores = new TaskFactory(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Environment.ProcessorCount).ConcurrentScheduler);
        return Task.WhenAll(scans.Select(async (scan, index) =>
        {
            if (await scan.Frame is not { } frame)
            {
                return [];
            }

            var (before, after) = (await Neighbour(index, -1), await Neighbour(index, +1));
            return await cores.StartNew(() => Detect(frame, before, after, minScore));
        }));

        async Task<Frame?> Neighbour(int of, int step)
        {
            for (var at = of + step; at >= 0 && at < scans.Count && (scans[at].Time - scans[of].Time).Duration() <= NeighbourGap; at += step)
            {
                if (scans[at].Time != scans[of].Time && await scans[at].Frame is { } frame)
                {
                    return frame;
                }
            }

            return null;
        }
    }

    public void Dispose() => _model.Dispose();

    private static void Scale(byte[]? pixels, Span<float> into)
    {
        if (pixels is null)
        {
            into.Clear();
            return;
        }

        for (var index = 0; index < into.Length; index++)
        {
            into[index] = pixels[index] * (1f / 255);
        }
    }

    private static List<Ring> Peaks(ReadOnlySpan<float> cells, double minScore)
    {
        List<Ring> rings = [];
        for (var cell = 0; cell < Cells; cell++)
        {
            if (cells[cell] >= minScore && IsPeak(cells, cell / Side, cell % Side))
            {
                var circle = new Circle(Frame.XMetres(cells[Cells + cell]), Frame.YMetres(cells[2 * Cells + cell]), cells[3 * Cells + cell] * Frame.PixelMetres);
                rings.Add(new Ring(circle.Rounded(), Math.Round(Math.Min(cells[cell], 1.0), 4)));
            }
        }

        return rings;
    }

    private static bool IsPeak(ReadOnlySpan<float> scores, int row, int column)
    {
        for (var near = Math.Max(row - 1, 0); near <= Math.Min(row + 1, Side - 1); near++)
        {
            foreach (var score in scores[(near * Side + Math.Max(column - 1, 0))..(near * Side + Math.Min(column + 2, Side))])
            {
                if (score > scores[row * Side + column])
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static List<Ring> Distinct(List<Ring> rings)
    {
        List<Ring> kept = [];
        foreach (var ring in rings.Where(ring => ring.Circle.IsOnFrame()).OrderByDescending(ring => ring.Score).TakeWhile(_ => kept.Count < MostRings))
        {
            if (kept.TrueForAll(better => better.Circle.Overlap(ring.Circle) <= SameRingOverlap))
            {
                kept.Add(ring);
            }
        }

        return kept;
    }

    [LoggerMessage(LogLevel.Information, "Detector {Model} runs on {Device}")]
    private static partial void LogDevice(ILogger logger, string model, string device);
}
