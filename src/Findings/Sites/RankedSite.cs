namespace Roostcount.Findings.Sites;

/// <summary>A site by the one measure that maps and tables rank by: its bird-days, as a mean over the seasons that have an estimate.</summary>
/// <param name="Rows">Its seasons at the station that sees the most of it.</param>
/// <param name="Birds">Null if that station has no estimate yet.</param>
/// <param name="IsConfirmed">By a label at any station, or on the ground.</param>
internal sealed record RankedSite(List<SiteTotal> Rows, double? Birds, bool IsConfirmed)
{
    public SiteTotal Best => Rows.MaxBy(row => row.Estimate ?? 0)!;

    /// <summary>The largest first.</summary>
    public static List<RankedSite> Among(IReadOnlyList<SiteTotal> rows)
    {
        var seasons = rows.Where(row => row is { Site: null, Estimate: not null }).CountBy(row => row.Station).ToDictionary();
        return
        [
            .. from row in rows
            where row.Site is not null
            group row by row.Site into site
            let isConfirmed = site.Any(row => row.Confirmed == true || row.ConfirmedOnGround == true)
            let largest = site.GroupBy(row => row.Station).Select(own => new RankedSite([.. own], MeanOf(own), isConfirmed)).MaxBy(own => own.Birds ?? -1)
            orderby largest.Birds descending
            select largest,
        ];

        double? MeanOf(IGrouping<string, SiteTotal> own) => seasons.TryGetValue(own.Key, out var count) ? own.Sum(row => row.Estimate ?? 0) / count : null;
    }
}
