namespace Roostcount.Measurement.DayModel;

/// <summary>
/// A Gaussian prior on a linear predictor: a weight for each feature, a curve over the year, and a curve over the dates.
/// </summary>
/// <param name="Means">The mean of each weight, by <see cref="Feature"/>.</param>
/// <param name="Spreads">The standard deviation of each weight.</param>
/// <param name="YearSpread">The standard deviation of the curve that all years share; 0 for no such curve.</param>
/// <param name="YearDays">About how many days that curve takes to change. Above 0.</param>
/// <param name="DateSpread">The standard deviation of the curve in which each year differs; 0 for no such curve.</param>
/// <param name="DateDays">About how many days that curve takes to change. Above 0.</param>
internal sealed record FieldPrior(
    double[] Means,
    double[] Spreads,
    double YearSpread,
    double YearDays,
    double DateSpread,
    double DateDays
)
{
    public static FieldPrior WithoutCurves(double[] means, double[] spreads) =>
        new(means, spreads, YearSpread: 0, YearDays: 1, DateSpread: 0, DateDays: 1);
}
