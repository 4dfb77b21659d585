using Roostcount.Measurement.Estimation;
using Roostcount.Review.Surveys;

namespace Roostcount.Findings.Sites;

/// <summary>A sum over stations both ways: as it is, and with each roost that two radars see counted once.</summary>
/// <param name="RepeatedBirds">Null while the sum has no estimate, or a season of it has birds but no tracks to place them by.</param>
internal sealed record SumBothWays(
    SurveySum Sum,
    double? RepeatedBirds,
    double? EstimateOnce,
    double? LowerOnce,
    double? UpperOnce
)
{
    /// <param name="sites">Of those of its surveys that have a neighbour.</param>
    public static SumBothWays Of(
        SurveySum sum,
        IReadOnlyList<SurveyTotal> totals,
        IReadOnlyDictionary<(string Station, string Season), SeasonSites?> sites,
        IEnumerable<Overlap> overlaps
    )
    {
        var own = totals.Where(total => sum.Stations.Contains(total.Station) && sum.Seasons.Contains(total.Season)).ToList();
        var isUnplaced =
            sum.Stations.Count > 1
            && own.Exists(total =>
                total.Estimate > 0
                && sites.TryGetValue((total.Station, total.Season), out var placed)
                && placed is not { Rows.Count: > 1 }
            );
        if (sum.Estimate is not { } estimate || isUnplaced)
        {
            return new(sum, null, null, null, null);
        }

        var repeats = overlaps
            .Where(overlap => Holds(overlap.Kept) && Holds(overlap.Repeat))
            .Select(overlap => overlap.Repeat)
            .Distinct()
            .ToList();
        if (repeats.Count == 0)
        {
            return new(sum, 0, estimate, sum.Lower, sum.Upper);
        }

        var left = repeats.ToLookup(site => (site.Station, site.Season), site => site.Site);
        var once = estimate - repeats.Sum(site => site.Estimate!.Value);
        var parts = own.Select(total =>
        {
            var key = (total.Station, total.Season);
            return left.Contains(key) ? sites[key]!.EstimateOf(name => !left[key].Contains(name)) : total.Parts;
        });
        var interval = sum.Lower is null ? null : Estimate.Sum(parts).IntervalAt(sum.Confidence)?.WidenedTo(once);
        return new(sum, estimate - once, once, interval?.Lower, interval?.Upper);

        bool Holds(SiteTotal site) => sum.Stations.Contains(site.Station) && sum.Seasons.Contains(site.Season);
    }
}
