using Roostcount.Findings.Seasons;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;

namespace Roostcount.Findings.Sensitivity;

/// <summary>The steps at the radars' changes, and the trend with them allowed for. See docs/peer-review-method.md.</summary>
internal static class RadarSteps
{
    // A change that the seasons differ in by less than this share of their birds is no step. It is a judgement.
    private const double NotableShare = 0.25;

    /// <summary>A row for each change that the seasons span, or may span. Each has the same trend.</summary>
    /// <param name="usual">The trend as counted.</param>
    /// <param name="years">Those that it is fitted to.</param>
    /// <param name="seasons">Of its stations.</param>
    public static List<SensitivityRow> Of(SensitivityRow usual, IReadOnlyList<TrendSeason> years, List<SeasonVariants> seasons)
    {
        var blank = new SensitivityRow(Variant.StepsAllowed, usual.Stations, null, usual.Provisional);
        if (usual.PercentPerYear is null)
        {
            return [blank with { Note = "There is no trend to allow for them in." }];
        }

        List<SensitivityRow> rows = [];
        List<(RadarChange Change, double[] Shares)> allowed = [];
        SteppedSlope? fit = null;
        foreach (var change in RadarChange.All)
        {
            var shares = years.Select(year => ShareOf(change, year.Year, seasons)).OfType<double>().ToArray();
            if (shares.Length < years.Count)
            {
                rows.Add(blank with { Step = change, Note = change.WhyUnknown });
            }
            else if (shares.Max() - shares.Min() > NotableShare)
            {
                var wider = SteppedSlope.Fit([.. years.Select(year => year.LoggedBirds())], [.. allowed.Select(one => one.Shares), shares], seasons[0].Total.Confidence);
                var date = seasons.DistinctBy(season => season.Total.Station).Count() == 1 ? RadarDay.DateOf(seasons.SelectMany(season => season.Radar[change])) : null;
                rows.Add(blank with { Step = change, StepDate = date, Note = wider is null ? "The seasons are too few to tell this step from the trend and the other steps." : null });
                allowed.AddRange(wider is null ? [] : [(change, shares)]);
                fit = wider ?? fit;
            }
        }

        var steps = allowed.Select(one => one.Change).Zip(fit?.Steps ?? [], (change, step) => (change, (Figured?)step.As(Rate.PercentOf))).ToDictionary();
        var partly = fit is not null && steps.Count < rows.Count ? "The trend allows only for the steps that have a figure." : null;
        return rows.Count == 0
            ? [blank with { PercentPerYear = usual.PercentPerYear, Note = "The radars did not change during these seasons." }]
            : rows.ConvertAll(row => row with { PercentPerYear = fit?.PerYear.As(Rate.PercentOf), StepPercent = steps.GetValueOrDefault(row.Step!), Note = Notes.Join(row.Note, partly) });
    }

    /// <summary>Of a year's birds. Each station counts by its usual birds, and not by that year's, which the step has changed.</summary>
    private static double? ShareOf(RadarChange change, int year, List<SeasonVariants> seasons)
    {
        var stations = (
            from station in seasons.Where(season => season.Total.Estimate is not null).GroupBy(season => season.Total.Station)
            from season in station
            where season.Total.FirstDate.Year == year
            select (Birds: 1 + station.Average(one => one.Total.Estimate!.Value), Share: RadarDay.ShareOf(season.Radar[change]))
        ).ToList();
        return stations.Count == 0 || stations.Exists(one => one.Share is null) ? null : stations.Sum(one => one.Birds * one.Share) / stations.Sum(one => one.Birds);
    }
}
