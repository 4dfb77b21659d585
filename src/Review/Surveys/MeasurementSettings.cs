using System.ComponentModel.DataAnnotations;

namespace Roostcount.Review.Surveys;

public sealed record MeasurementSettings
{
    /// <summary>The draws that each survey gets.</summary>
    [Range(5, 1000)]
    public int Budget { get; init; } = 30;

    [Range(0.5, 0.999)]
    public double Confidence { get; init; } = 0.95;

    /// <summary>How many of a survey's draws may wait at once. Fewer lets each draw learn from more labels.</summary>
    [Range(1, 1000)]
    public int QueueLength { get; init; } = 5;

    /// <summary>Makes the draws of new surveys repeatable. Without it they are seeded at random.</summary>
    public long? Seed { get; init; }
}
