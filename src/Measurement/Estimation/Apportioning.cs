namespace Roostcount.Measurement.Estimation;

/// <summary>
/// Shares a whole among its parts, so that what is shown adds up. A part's own unbiased figure may fall below what is confirmed
/// of it, and raising only that one would make the parts exceed the whole.
/// </summary>
internal static class Apportioning
{
    /// <summary>Each part keeps what is confirmed of it. The rest is shared by what each estimates beyond that.</summary>
    /// <param name="parts">Each with the number of its units that are in the estimate and have no label.</param>
    public static IEnumerable<double> Share(double whole, IReadOnlyList<(Estimate Estimate, int Unscreened)> parts)
    {
        var rest = Math.Max(0, whole - parts.Sum(part => part.Estimate.Confirmed));

        // The first of these rules that gives any part a weight is used.
        Func<(Estimate Estimate, int Unscreened), double>[] rules =
        [
            part => part.Unscreened > 0 ? part.Estimate.Total - part.Estimate.Confirmed : 0,
            part => part.Unscreened,
            part => part.Estimate.Confirmed,
            _ => 1,
        ];
        var weight = rules.First(rule => parts.Sum(rule) > 0);
        var sum = parts.Sum(weight);
        return parts.Select(part => part.Estimate.Confirmed + rest * weight(part) / sum);
    }
}
