namespace Roostcount.Measurement.Estimation;

/// <summary>A confidence interval.</summary>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>Half the distance between the ends.</summary>
    public double HalfWidth => (Upper - Lower) / 2;

    /// <summary>This interval, widened if need be to hold a figure that is shown beside it.</summary>
    internal Interval WidenedTo(double shown) => new(Math.Min(Lower, shown), Math.Max(Upper, shown));

    /// <summary>A part's interval, cut so that it reaches no higher than that of its whole.</summary>
    internal Interval AtMost(double? upperOfWhole) => upperOfWhole is { } most ? new(Math.Min(Lower, most), Math.Min(Upper, most)) : this;
}
