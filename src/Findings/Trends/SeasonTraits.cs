using Roostcount.Radar.Frames;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Counting;

namespace Roostcount.Findings.Trends;

/// <summary>What must be alike in seasons for their totals to compare.</summary>
/// <param name="Counting">Equal where birds were counted alike.</param>
/// <param name="DenseShare">Of its scans, those whose pattern counts low; null if the patterns were not recorded.</param>
/// <param name="DualPolShare">Null if that cannot be told.</param>
internal sealed record SeasonTraits(string Span, string Counting, double? DenseShare, double? DualPolShare)
{
    // Scans are many, and these traits change slowly.
    private const int DaysLookedAt = 16;

    // Seasons differ in a trait if the shares of their scans that have it lie further apart than this. It is a judgement.
    private const double NotableShare = 0.25;

    // The years in which the network was upgraded to dual polarisation, and the first version of the files that have it.
    private const int FirstYearOfUpgrade = 2011;
    private const int LastYearOfUpgrade = 2013;
    private const char FirstDualPolVersion = '6';

    private static readonly int[] SparsePatterns = [11, 21, 31, 32, 121, 211, 221];

    public static SeasonTraits Load(RoostContext db, SurveyState state, RulesInForce rules)
    {
        var survey = state.Survey;
        var counted = state.Days.Where(day => day?.Status == DayStatus.Done).ToList();
        var ids = counted.Where((_, index) => index % (1 + counted.Count / DaysLookedAt) == 0).Select(day => day!.Id).ToList();
        var scans = db
            .Days.Where(day => ids.Contains(day.Id))
            .Select(day => day.Scans)
            .AsEnumerable()
            .SelectMany(day => day)
            .ToList();
        var isOurs = 2 * counted.Count(day => day!.Origin == DayOrigin.Radar) > counted.Count;
        var counting = rules.For(survey).Today.Counting;
        return new(
            $"{survey.FirstDate:MM-dd} to {survey.LastDate:MM-dd}",
            $"{isOurs} {counting.AnimalCm2} {state.Gaps.Stale() > 0}",
            isOurs && counting.Rule == CountingRule.Interpolated ? 0 : scans.Average(IsDense),
            scans.Average(scan => IsDualPol(scan.Time.Year, scan)) ?? IsDualPol(survey.FirstDate.Year, null)
        );
    }

    /// <summary>A sentence for each way in which one station's seasons differ.</summary>
    public static IEnumerable<string> Differences(IReadOnlyList<SeasonTraits> seasons)
    {
        if (seasons.Select(season => season.Span).Distinct().ToList() is { Count: > 1 } spans)
        {
            yield return $"The seasons differ in their dates: {string.Join(", ", spans)}.";
        }

        if (seasons.DistinctBy(season => season.Counting).Count() > 1)
        {
            yield return "The seasons differ in counting settings, or some were counted by another tool.";
        }

        if (seasons.Any(season => season.DenseShare is null))
        {
            yield return "Scan patterns were not recorded for every season. The newer patterns count as few as half the birds.";
        }
        else if (Differ(seasons.Select(season => season.DenseShare)))
        {
            yield return "The seasons differ in scan pattern, which can pass for a trend. Count them with counting.rule set to interpolated.";
        }

        if (seasons.Any(season => season.DualPolShare is null) || Differ(seasons.Select(season => season.DualPolShare)))
        {
            yield return "The seasons may differ in dual polarisation, without which rain is not masked.";
        }

        static bool Differ(IEnumerable<double?> shares) => shares.Max() - shares.Min() > NotableShare;
    }

    /// <summary>1 for a scan whose pattern has closely spaced tilts, and 0 for another; null if its pattern is not known.</summary>
    private static double? IsDense(StoredScan scan) =>
        scan.Pattern is { } pattern ? OneIf(!SparsePatterns.Contains(pattern)) : null;

    /// <summary>1 or 0; null if it cannot be told. During the upgrade, the version in the file's name tells.</summary>
    private static double? IsDualPol(int year, StoredScan? scan)
    {
        if (scan?.Lacks is not null)
        {
            return OneIf(!scan.Lacked().Contains(FrameLacks.Correlation));
        }

        if (year is < FirstYearOfUpgrade or > LastYearOfUpgrade)
        {
            return OneIf(year > LastYearOfUpgrade);
        }

        return scan?.Name.Split("_V0") is [_, [var version, ..]] ? OneIf(version >= FirstDualPolVersion) : null;
    }

    private static double OneIf(bool holds) => holds ? 1 : 0;
}
