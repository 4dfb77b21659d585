using Roostcount.Findings.Trends;
using Roostcount.Measurement.Findings;

namespace Roostcount.Findings.Sites;

/// <summary>The change in a site's birds per known morning, in percent a year. Years in which it was not used count as zero.</summary>
internal sealed record SiteTrend(double PercentPerYear, double Lower, double Upper, string InWords)
{
    /// <summary>Null with fewer than three seasons of use.</summary>
    public static SiteTrend? Of(IReadOnlyList<(double Year, double Count)> seasons, double confidence)
    {
        if (CountTrend.Fit(seasons, confidence) is not var (perYear, interval))
        {
            return null;
        }

        var rate = Rate.OfLogs(new(perYear, interval, interval));
        return new(rate.Estimate, rate.Lower, Math.Min(rate.Upper, double.MaxValue), rate.AsPercentPerYear());
    }
}
