using Roostcount.Radar.Frames;
using Roostcount.Review;
using Roostcount.Review.Surveys;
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
    private const double NotableShare = 0.25;
    private static readonly int[] SparsePatterns = [11, 21, 31, 32, 121, 211, 221];

    public static SeasonTraits Load(RoostContext db, SurveyState state, RulesInForce rules)
    {
        var (survey, counted) = (state.Survey, state.Days.Where(day => day?.Status == DayStatus.Done).ToList());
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
            isOurs && counting.Rule == CountingRule.Interpolated
                ? 0
                : scans.Average(scan =>
                    scan.Pattern is { } number
                        ? SparsePatterns.Contains(number)
                            ? 0
                            : 1
                        : (double?)null
                ),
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

    /// <summary>1 or 0. The network was upgraded from 2011 to 2013, and its files have been version 6 or later since.</summary>
    private static double? IsDualPol(int year, StoredScan? scan) =>
        scan?.Lacks is not null ? (scan.Lacked().Contains(FrameLacks.Correlation) ? 0 : 1)
        : year is < 2011 or > 2013 ? (year > 2013 ? 1 : 0)
        : scan?.Name.Split("_V0") is [_, [var version, ..]] ? (version >= '6' ? 1 : 0)
        : null;
}
