using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Findings;

/// <summary>One season's figure, with the interval that screening leaves.</summary>
internal readonly record struct Observation(double Year, double Value, Interval Interval)
{
    /// <summary>The same as natural logarithms. The value and both ends must be above 0.</summary>
    public Observation Logged() => new(Year, Math.Log(Value), new(Math.Log(Interval.Lower), Math.Log(Interval.Upper)));
}
