using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;
using Roostcount.Tracking.Counting;
using static Roostcount.Findings.Trends.ScanTraits;

namespace Roostcount.Findings.Trends;

/// <summary>What must be alike in seasons for their totals to compare.</summary>
internal sealed record SeasonTraits
{
    public const string CountAlike = "Count them with counting.rule set to interpolated.";

    // Scans are many, and these traits change slowly.
    private const int DaysLookedAt = 16;

    // Seasons differ in a trait if the shares of their scans that have it lie further apart than this. It is a judgement.
    private const double NotableShare = 0.25;

    // A morning that was seen in part may lack whole roosts, so fewer of those matter.
    private const double NotablePartialShare = 0.1;

    public required string Span { get; init; }

    /// <summary>Equal where birds were counted alike.</summary>
    public required string Counting { get; init; }

    /// <summary>Of its counted days, those that roostcount counted from scans.</summary>
    public double? RadarShare { get; init; }

    /// <summary>Of its screened days, those on which nobody could add a roost that the detector had missed.</summary>
    public double? UnsearchedShare { get; init; }

    /// <summary>Of its counted days, those with a long stretch unseen.</summary>
    public double? PartialShare { get; init; }

    /// <summary>Of its scans, those whose pattern counts low; null if the patterns were not recorded.</summary>
    public double? DenseShare { get; init; }

    /// <summary>Of its scans, those counted with a base tilt; null if that was not recorded.</summary>
    public double? BaseTiltShare { get; init; }

    /// <summary>Of its scans, those on which ρhv masked rain; null if that cannot be told.</summary>
    public double? MaskedShare { get; init; }

    public bool HasCoarseGates { get; init; }

    /// <summary>The detectors that its days were counted or screened with.</summary>
    public IReadOnlyList<string> Models { get; init; } = [];

    public static SeasonTraits Load(RoostContext db, Survey survey, IEnumerable<DayFacts?> days, RulesInForce rules)
    {
        var counted = days.OfType<DayFacts>().Where(day => day.Status == DayStatus.Done).ToList();
        var ids = counted.Where((_, index) => index % (1 + counted.Count / DaysLookedAt) == 0).Select(day => day.Id).ToList();
        var scans = db
            .Days.Where(day => ids.Contains(day.Id))
            .Select(day => day.Scans)
            .AsEnumerable()
            .SelectMany(day => day)
            .ToList();
        var screened = counted.FindAll(day => day is { ScreenedBirds: not null, Gap: not Gap.NotJudged });
        var radarShare = counted.Average(day => (double?)OneIf(day.Origin == DayOrigin.Radar));
        var isOurs = radarShare > 0.5;
        var counting = rules.For(survey).Today.Counting;
        var countsEveryPatternAlike = isOurs && counting.Rule == CountingRule.Interpolated;
        var year = survey.FirstDate.Year;
        var dualPolShare = scans.Average(scan => IsDualPol(scan.Time.Year, scan)) ?? IsDualPol(year, null);
        return new()
        {
            Span = $"{survey.FirstDate:MM-dd} to {survey.LastDate:MM-dd}",
            Counting = $"{isOurs} {counting.AnimalCm2} {counted.Exists(day => day.Gap?.IsStale() == true)}",
            RadarShare = radarShare,
            UnsearchedShare = screened.Average(day => (double?)OneIf(day.IsUnsearched)),
            PartialShare = counted.Average(day => (double?)OneIf(day.IsPartial)),
            DenseShare = countsEveryPatternAlike ? 0 : scans.Average(IsDense),
            BaseTiltShare = countsEveryPatternAlike || year < FirstYearOfBaseTilts ? 0 : scans.Average(HasBaseTilt),
            MaskedShare = counting.MasksRain ? dualPolShare : 0,
            HasCoarseGates = year < FirstYearOfFineGates,
            Models = CountingModels.Of(db, survey, counted),
        };
    }

    /// <summary>A sentence for each way in which one station's seasons differ.</summary>
    public static IEnumerable<string> Differences(IReadOnlyList<SeasonTraits> seasons)
    {
        if (seasons.Select(season => season.Span).Distinct().ToList() is { Count: > 1 } spans)
        {
            yield return $"The seasons differ in their dates: {string.Join(", ", spans)}.";
        }

        if (Differ(season => season.UnsearchedShare))
        {
            yield return "Some seasons were searched for roosts that the detector missed, and others were not, or less so. "
                + "That alone can pass for a trend. `roostcount search-imported` searches those screened in another tool.";
        }

        if (Differ(season => season.PartialShare, NotablePartialShare))
        {
            yield return "Some seasons have many more mornings that were seen only in part, whose counts may be low.";
        }

        if (seasons.DistinctBy(season => season.Counting).Count() > 1 || Differ(season => season.RadarShare))
        {
            yield return "The seasons differ in counting settings, or some were counted by another tool.";
        }

        if (seasons.SelectMany(season => season.Models).Distinct().ToList() is { Count: > 1 } models)
        {
            yield return $"The seasons were counted or screened with several models ({string.Join(", ", models)}). "
                + $"{CountingModels.Effect}, so that can pass for a trend.";
        }

        if (PatternDifference() is { } patterns)
        {
            yield return patterns;
        }

        if (Differ(season => season.BaseTiltShare))
        {
            yield return $"Some seasons have a base tilt below 0.5°, which sees more of far roosts. {CountAlike}";
        }

        if (seasons.Any(season => season.MaskedShare is null) || Differ(season => season.MaskedShare))
        {
            yield return "The seasons may differ in dual polarisation, without which rain is not masked. "
                + "With counting.maxCorrelation set to 1.1, it is masked in none.";
        }

        if (seasons.DistinctBy(season => season.HasCoarseGates).Count() > 1)
        {
            yield return $"Some seasons are from before {FirstYearOfFineGates}, when scans had coarser gates and rays.";
        }

        string? PatternDifference()
        {
            if (seasons.Any(season => season.DenseShare is null))
            {
                return "Scan patterns were not recorded for every season. The newer patterns count as few as half the birds.";
            }

            if (Differ(season => season.DenseShare))
            {
                return $"The seasons differ in scan pattern, which can pass for a trend. {CountAlike}";
            }

            return seasons.Any(season => season.BaseTiltShare is null)
                ? "Base tilts, which can pass for a trend, were not recorded for every season. `run --redo` records them."
                : null;
        }

        bool Differ(Func<SeasonTraits, double?> share, double notable = NotableShare) =>
            seasons.Max(share) - seasons.Min(share) > notable;
    }
}
