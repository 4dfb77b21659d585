using System.Globalization;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.CfRadial;

/// <summary>Reads CfRadial 1, in either NetCDF container: all rays in one list, with each sweep's first and last.</summary>
internal sealed class CfRadialReader
{
    private const int MostSweeps = 1000;

    private readonly NetCdfFile _file;
    private readonly float[] _azimuths,
        _elevations,
        _ranges;
    private readonly int[] _firstRays,
        _lastRays;

    // With ragged gates the fields are flat, and each ray has its own start and length.
    private readonly int[]? _starts,
        _lengths;
    private readonly List<string> _losses = [];

    private CfRadialReader(NetCdfFile file)
    {
        _file = file;
        (_azimuths, _elevations) = (Required("azimuth", Limits.Rays).Values(), Required("elevation", Limits.Rays).Values());
        var range = Required("range", Limits.GatesPerRay);
        _ranges = Array.ConvertAll(range.Values(), value =>
            range.Text("units") is "km" or "kilometers" or "kilometres" ? 1000 * value : value
        );
        (_firstRays, _lastRays) = (
            Required("sweep_start_ray_index", MostSweeps).Indexes(),
            Required("sweep_end_ray_index", MostSweeps).Indexes()
        );
        if (file.Find("ray_start_index") is not null && file.Find("ray_n_gates") is not null)
        {
            (_starts, _lengths) = (
                Required("ray_start_index", Limits.Rays).Indexes(),
                Required("ray_n_gates", Limits.Rays).Indexes()
            );
        }

        if (
            _elevations.Length != _azimuths.Length
            || _firstRays.Length != _lastRays.Length
            || _ranges is not [> -1e5f and < 1e6f, _, ..]
            || !(GateMetres is >= 1 and < 1e5f)
            || (_starts is not null && (_starts.Length != _azimuths.Length || _lengths!.Length != _azimuths.Length))
        )
        {
            throw new InvalidDataException("Its coordinates do not fit together.");
        }
    }

    private float GateMetres => (_ranges[^1] - _ranges[0]) / (_ranges.Length - 1);

    public static bool Matches(ReadOnlySpan<byte> file) => ClassicNetCdf.Matches(file) || Hdf5NetCdf.Matches(file);

    public static Volume Read(ReadOnlyMemory<byte> bytes, VolumeRequest request)
    {
        try
        {
            return ClassicNetCdf.Matches(bytes.Span) ? Of(ClassicNetCdf.Open(bytes)) : Hdf5NetCdf.Read(bytes, Of);
        }
        catch (Exception error) when (error is InvalidDataException or OverflowException or FormatException)
        {
            throw new UnreadableScanException(
                $"It is a NetCDF file that cannot be read. {(error is InvalidDataException ? error.Message : "A variable holds the wrong kind of value.")} Copy it again.",
                error
            );
        }

        Volume Of(NetCdfFile file) => new CfRadialReader(file).Build(request);
    }

    private NetCdfVariable Required(string name, int most)
    {
        var variable = _file.Find(name)
            ?? throw new UnreadableScanException(
                $"It is NetCDF but not CfRadial 1 radar data: it has no variable '{name}'. Convert it to CfRadial 1."
            );
        Limits.Require(NetCdfFile.Count(variable.Shape), most, $"values of {name}");
        return variable;
    }

    private Volume Build(VolumeRequest request)
    {
        var spans = _firstRays
            .Zip(_lastRays)
            .Select(
                (rays, index) =>
                    (
                        Index: index,
                        Rays: Enumerable
                            .Range(0, _azimuths.Length)
                            .Take(Math.Max(rays.First, 0)..(Math.Clamp(rays.Second, -1, Limits.Rays) + 1))
                            .Where(ray => Math.Abs(_azimuths[ray]) <= 720 && Math.Abs(_elevations[ray]) <= 360)
                            .ToArray()
                    )
            )
            .ToList();
        Limits.Require(spans.Sum(span => (long)span.Rays.Length * _ranges.Length), 2L * NetCdfFile.MostValues, "gates");
        _losses.AddRange(spans.Where(span => span.Rays.Length == 0).Select(span => $"Sweep {span.Index + 1} has no rays."));
        spans.RemoveAll(span => span.Rays.Length == 0);

        var moments = spans.ConvertAll(_ => new Dictionary<Moments, Moment>());
        var fields = _file.Variables.Where(field =>
            _starts is null
                ? field.Shape.SequenceEqual([_azimuths.Length, _ranges.Length])
                : field.Shape is [var points] && points > _azimuths.Length
        );
        foreach (var (kind, field) in CfRadialFields.Find([.. fields]).Where(found => request.Moments.HasFlag(found.Kind)))
        {
            var values = Values(field);
            foreach (var (span, held) in spans.Zip(moments).Where(_ => values is not null))
            {
                if (
                    CfRadialFields.Encode(Array.ConvertAll(span.Rays, ray => Gates(values!, ray)), _ranges[0], GateMetres) is
                    { } moment
                )
                {
                    held[kind] = moment;
                }
            }
        }

        var (angles, modes) = (_file.Find("fixed_angle")?.Values() ?? [], _file.Find("sweep_mode")?.Read() as string[] ?? []);
        var sweeps = spans
            .Zip(moments, (span, held) =>
                Sweep(span.Index, span.Rays, angles.Length > span.Index ? angles[span.Index] : float.NaN, held)
            )
            .ToList();
        var isVertical =
            modes.Any(mode =>
                mode.Contains("rhi", StringComparison.OrdinalIgnoreCase)
                || mode.StartsWith("vertical", StringComparison.OrdinalIgnoreCase)
            )
            || (
                spans.Count > 0
                && spans.TrueForAll(span => span.Rays.Max(ray => _elevations[ray]) - span.Rays.Min(ray => _elevations[ray]) > 15)
            );
        return new Volume(Station(), Time(), sweeps, _losses)
        {
            WhyUnusable =
                isVertical
                    ? "It is an RHI or a vertical scan, and rings show only in sweeps around the horizon. Use a PPI volume."
                : _losses.Count > 0 && !sweeps.Exists(sweep => sweep.Cut.HasReflectivity)
                    ? $"It holds no readable reflectivity. {_losses[0]} Copy it again."
                : null,
        };
    }

    private float[]? Values(NetCdfVariable field)
    {
        try
        {
            return field.Values();
        }
        catch (InvalidDataException error)
        {
            _losses.Add($"The field {field.Name} is lost. {error.Message}");
            return null;
        }
    }

    private ArraySegment<float> Gates(float[] values, int ray)
    {
        var (start, length) = _starts is null ? (ray * _ranges.Length, _ranges.Length) : (_starts[ray], _lengths![ray]);
        return start >= 0 && length >= 0 && length <= Math.Min(_ranges.Length, values.Length - start)
            ? new(values, start, length)
            : throw new InvalidDataException("A ray's gates lie outside its field.");
    }

    private Sweep Sweep(int index, int[] rays, float fixedAngle, Dictionary<Moments, Moment> moments)
    {
        var azimuths = Array.ConvertAll(rays, ray => (_azimuths[ray] + 720) % 360);
        var measured = rays.Select(ray => Math.IEEERemainder(_elevations[ray], 360)).Order().ElementAt(rays.Length / 2);
        var steps = azimuths
            .Zip(azimuths.Skip(1), (one, next) => Math.Abs(Math.IEEERemainder(next - one, 360)))
            .Order()
            .DefaultIfEmpty(1)
            .ToList();

        // Measured azimuths jitter around the spacing, which in a full turn follows from the number of rays.
        var spacing = Math.Abs(steps[steps.Count / 2] * rays.Length - 360) < 36 ? 360.0 / rays.Length : steps[steps.Count / 2];
        var cut = new Cut(
            index + 1,
            Math.Abs(fixedAngle - measured) < 1 ? fixedAngle : measured,
            moments.ContainsKey(Moments.Reflectivity),
            moments.ContainsKey(Moments.Velocity)
        );
        return new Sweep(cut, azimuths, spacing, moments) { BeamElevationDegrees = measured };
    }

    private string? Station() =>
        (_file.Globals.Text("instrument_name") ?? _file.Globals.Text("site_name")) is { Length: > 0 } name
            ? StationTable.Find(name)?.Id ?? name
            : null;

    private DateTimeOffset? Time() =>
        new[]
        {
            (_file.Find("time_coverage_start")?.Read() as string[])?.FirstOrDefault(),
            _file.Globals.Text("time_coverage_start"),
            _file.Find("time")?.Text("units"),
        }
            .Select(text =>
                DateTimeOffset.TryParse(
                    text?.Split("since ")[^1],
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var time
                )
                    ? time
                    : (DateTimeOffset?)null
            )
            .FirstOrDefault(time => time is not null);
}
