using MathNet.Numerics.Distributions;
using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

/// <summary>What one day adds to the two sums of a ratio.</summary>
/// <param name="ItemSquares">The sum of the squares of what its whole is made of, such as each roost's birds.</param>
internal readonly record struct RatioDay(double Part, double Whole, double ItemSquares)
{
    /// <summary>How many days it stands for.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The factor of its squared residual in the variance.</summary>
    public double Doubt { get; init; } = 1;

    /// <summary>For things that count alike, such as tracks.</summary>
    public static RatioDay OfCounts(double part, double whole) => new(part, whole, whole);

    /// <summary>As a day of a season's sample. One that stands only for itself adds no doubt.</summary>
    public RatioDay StandingFor(double days) => this with { Weight = days, Doubt = (days - 1) * (days - 1) + Math.Max(days - 1, 0) };
}

/// <summary>A ratio of two sums over days, with an interval that allows for a day's items going together. See docs/peer-review-method.md.</summary>
internal sealed class Ratio
{
    private const double Rounding = 1e-9;

    private readonly double _variance;

    // The variance of a share, over p(1 − p), if every item went its own way.
    private readonly double _itemVariance;
    private readonly double _freedom;

    private Ratio(List<RatioDay> days, double whole)
    {
        Estimate = days.Sum(day => day.Weight * day.Part) / whole;
        _variance = days.Sum(day => day.Doubt * Math.Pow((day.Part - Estimate * day.Whole) / Rest(day), 2));
        _itemVariance = days.Sum(day => day.Doubt * day.ItemSquares) / (whole * whole);
        _freedom = Math.Max(1, days.Count(day => day is { Doubt: > 0, Whole: > 0 }) - 1);

        // As in a jackknife. A day that holds most of the whole would else hide its own residual.
        double Rest(RatioDay day) => Math.Max(whole - day.Weight * day.Whole, whole / 2);
    }

    public double Estimate { get; }

    /// <summary>Null if the whole is nothing.</summary>
    public static Ratio? Of(IEnumerable<RatioDay> days)
    {
        var all = days.ToList();
        return all.Sum(day => day.Weight * day.Whole) is > 0 and var whole ? new(all, whole) : null;
    }

    /// <summary>For a part that lies within its whole: Clopper and Pearson's interval on the effective number of items (Korn and Graubard 1998).</summary>
    public Interval AsShare(double confidence)
    {
        var share = Math.Clamp(Estimate, 0, 1);
        var perItem = Math.Max(_itemVariance, share is > 0 and < 1 ? _variance / (share * (1 - share)) : 0);
        if (!(perItem > Rounding))
        {
            return new(share, share);
        }

        var tail = (1 - confidence) / 2;
        var items = Math.Pow(Normal.InvCDF(0, 1, tail) / StudentT.InvCDF(0, 1, _freedom, tail), 2) / perItem;
        var (hits, misses) = (items * share, items * (1 - share));
        return new Interval(Quantile(hits, misses + 1, tail), 1 - Quantile(misses, hits + 1, tail)).WidenedTo(share);
    }

    /// <summary>For a part that may be negative. It allows for one more item, since none may have been seen.</summary>
    public Interval AsSigned(double confidence)
    {
        var reach = StudentT.InvCDF(0, 1, _freedom, (1 + confidence) / 2) * Math.Sqrt(_variance + _itemVariance * _itemVariance);
        return new(Estimate - reach, Estimate + reach);
    }

    private static double Quantile(double hits, double misses, double tail) => hits > Rounding ? Beta.InvCDF(hits, misses, tail) : 0;
}
