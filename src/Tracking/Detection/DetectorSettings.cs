using System.ComponentModel.DataAnnotations;

namespace Roostcount.Tracking.Detection;

public enum Device
{
    Auto,
    Cpu,
    Cuda,
}

public sealed record DetectorSettings
{
    public Device Device { get; init; } = Device.Auto;

    /// <summary>The path of an ONNX file to use instead of the built-in model.</summary>
    public string? Model { get; init; }

    /// <summary>The score from which a ring on one scan is reported as a detection.</summary>
    [Range(0.0, 1.0)]
    public double MinScore { get; init; } = 0.3;
}
