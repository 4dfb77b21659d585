using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using Roostcount.Radar.Frames;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Tracking.Detection;

/// <summary>A ring on one scan, with a score from 0 to 1.</summary>
public readonly record struct Ring(Circle Circle, double Score);

/// <summary>Finds rings in frames.</summary>
public sealed partial class RoostDetector : IDisposable
{
    /// <summary>Scans further apart than this are not shown to the model as neighbours.</summary>
    public static readonly TimeSpan NeighbourGap = TimeSpan.FromMinutes(15);

    /// <summary>A scan's rings depend on no scan further away in its sequence than this.</summary>
    public const int ScansOfContext = 3;

    // Rings are always decoded down to this, so that the threshold asked for does not change their scores.
    private const double FaintestRing = 0.05;

    private readonly OnnxModel _model;
    private readonly ArrayPool<float> _buffers = ArrayPool<float>.Create(maxArrayLength: 4 << 20, maxArraysPerBucket: 64);

    /// <exception cref="TrackingException">The model or the device cannot be used.</exception>
    public RoostDetector(DetectorSettings settings, ILogger<RoostDetector> logger)
    {
        _model = new OnnxModel(settings);
        LogDevice(
            logger,
            ModelId,
            Device == Device.Cuda ? "CUDA"
                : settings.Device == Device.Auto ? "the CPU, since CUDA is not available"
                : "the CPU"
        );
    }

    public string ModelId => _model.Id;

    public Device Device => _model.Device;

    /// <summary>The rings of each scan of a morning, best first. One is begun when it and its neighbours have loaded.</summary>
    /// <param name="scans">In time order. A null frame is a lost scan, and a lone scan works too.</param>
    /// <remarks>Growth and rain are judged by the defaults of <see cref="TrackingSettings"/>.</remarks>
    public Task<IReadOnlyList<Ring>[]> DetectAsync(
        IReadOnlyList<(DateTimeOffset Time, Task<Frame?> Frame)> scans,
        double minScore
    ) => DetectAsync(scans, minScore, new TrackingSettings());

    internal async Task<IReadOnlyList<Ring>[]> DetectAsync(
        IReadOnlyList<(DateTimeOffset Time, Task<Frame?> Frame)> scans,
        double minScore,
        TrackingSettings tracking
    )
    {
        var indexes = Enumerable.Range(0, scans.Count);
        var found = await Task.WhenAll(indexes.Select(FindAsync));
        var sequence = new RingSequence(found, ScansOfContext - _model.NeighboursEachSide, tracking.GrowthMetresPerSecond);
        return [.. indexes.Select(index => Reported(sequence.Steadied(index), minScore))];

        async Task<(DateTimeOffset Time, IReadOnlyList<Ring>? Rings)> FindAsync(int index)
        {
            if (await scans[index].Frame is not { } frame)
            {
                return (scans[index].Time, null);
            }

            List<byte[]?> layers = [frame.Reflectivity, frame.UpperReflectivity, frame.Velocity];
            (int? before, int? after) = (index, index);
            for (var steps = 0; steps < _model.NeighboursEachSide; steps++)
            {
                (before, after) = (await NeighbourAsync(before, -1), await NeighbourAsync(after, +1));
                layers.AddRange(await ReflectivityAsync(before), await ReflectivityAsync(after));
            }

            var rings = await Cores.Tasks.StartNew(() => Detect(layers));
            return (scans[index].Time, rings.ConvertAll(ring => Rain.MarkedDown(ring, frame, tracking.RainCorrelation)));
        }

        async Task<byte[]?> ReflectivityAsync(int? index) => index is { } at ? (await scans[at].Frame)?.Reflectivity : null;

        async Task<int?> NeighbourAsync(int? index, int step)
        {
            if (index is not { } of)
            {
                return null;
            }

            for (
                var at = of + step;
                at >= 0 && at < scans.Count && (scans[at].Time - scans[of].Time).Duration() <= NeighbourGap;
                at += step
            )
            {
                if (!RingSequence.AreOneScan(scans[at].Time, scans[of].Time) && await scans[at].Frame is not null)
                {
                    return at;
                }
            }

            return null;
        }
    }

    public void Dispose() => _model.Dispose();

    private static List<Ring> Reported(IEnumerable<Ring> rings, double minScore) =>
        [
            .. rings
                .Select(ring => new Ring(ring.Circle.Rounded(), Math.Round(ring.Score, 4)))
                .Where(ring => ring.Score >= minScore)
                .OrderByDescending(ring => ring.Score),
        ];

    private List<Ring> Detect(List<byte[]?> layers)
    {
        const int Pixels = Frame.Size * Frame.Size;
        var (inputs, outputs) = (layers.Count * Pixels, OnnxModel.Length(OnnxModel.OutputShape));
        var buffer = _buffers.Rent(inputs + outputs);
        try
        {
            for (var channel = 0; channel < layers.Count; channel++)
            {
                Scale(layers[channel], buffer.AsSpan(channel * Pixels, Pixels));
            }

            var circles = buffer.AsMemory(inputs, outputs);
            _model.Run(buffer.AsMemory(0, inputs), circles);
            if (circles.Span[..RingDecoder.Cells].Contains(float.NaN))
            {
                throw new TrackingException(
                    $"The model {ModelId} gives scores that are not numbers, as one whose training diverged does. "
                        + "Train it again at a lower rate, or remove the setting detector.model to use the built-in model."
                );
            }

            return RingDecoder.Decode(circles.Span, FaintestRing);
        }
        finally
        {
            _buffers.Return(buffer);
        }
    }

    private static void Scale(byte[]? pixels, Span<float> into)
    {
        if (pixels is null)
        {
            into.Clear();
            return;
        }

        // A frame is a whole number of vectors of any width.
        var lanes = MemoryMarshal.Cast<byte, Vector<byte>>(pixels);
        var floats = MemoryMarshal.Cast<float, Vector<float>>(into);
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            Vector.Widen(lanes[lane], out var low, out var high);
            floats[4 * lane] = Scaled(Vector.WidenLower(low));
            floats[4 * lane + 1] = Scaled(Vector.WidenUpper(low));
            floats[4 * lane + 2] = Scaled(Vector.WidenLower(high));
            floats[4 * lane + 3] = Scaled(Vector.WidenUpper(high));
        }

        static Vector<float> Scaled(Vector<uint> codes) => Vector.ConvertToSingle(Vector.AsVectorInt32(codes)) * (1f / 255);
    }

    [LoggerMessage(LogLevel.Information, "Detector {Model} runs on {Device}")]
    private static partial void LogDevice(ILogger logger, string model, string device);
}
