using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Review.Surveys;

public enum SamplingMethod
{
    Adaptive,
    Active,
    Planned,
}

public sealed record MeasurementSettings
{
    /// <summary>For new surveys. One that has draws is planned, or not, for good.</summary>
    public SamplingMethod Method { get; init; } = SamplingMethod.Planned;

    /// <summary>The draws that each survey gets.</summary>
    [Range(5, 1000)]
    public int Budget { get; init; } = 30;

    /// <summary>Such as 0.2 for ±20%. If set, a finished season draws until it is reached, whatever the budget.</summary>
    [Range(0.01, 0.99)]
    public double? TargetPrecision { get; init; }

    [Range(0.5, 0.999)]
    public double Confidence { get; init; } = 0.95;

    /// <summary>How many of a survey's draws may wait at once. A planned survey draws in rounds of at most so many.</summary>
    [Range(1, 1000)]
    public int QueueLength { get; init; } = 5;

    /// <summary>The share of the screened days that come up again, to be screened blind.</summary>
    [Range(0.0, 1.0)]
    public double BlindShare { get; init; }

    /// <summary>The path of a prior to use instead of the built-in one.</summary>
    public string? Prior { get; init; }

    /// <summary>Makes the draws of new surveys repeatable. Without it they are seeded at random.</summary>
    public long? Seed { get; init; }

    [JsonIgnore]
    public DrawPlan Plan => new(Budget, TargetPrecision, Confidence, QueueLength);
}
