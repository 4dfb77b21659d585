using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Sites;

/// <summary>A track by its first circle, which is where its birds slept.</summary>
internal sealed record RoostStart(double XMetres, double YMetres, double RadiusMetres, double? Birds)
{
    // Both are judgements. A track vouches fully for its place once the squares of its rings' scores add up to the second.
    private const double ReachPerRadius = 0.6;
    private const double FullEvidence = 1.5;

    /// <summary>A ring that was first seen when it was already wide has drifted, and its centre is less sure.</summary>
    public double ReachMetres => Math.Min(SiteMap.FarthestMetres, SiteMap.NearestMetres + ReachPerRadius * RadiusMetres);

    /// <summary>The scorer's probability; 0 for a roost that was drawn.</summary>
    public double Chance { get; init; }

    /// <summary>How much the detector alone vouches for it, from 0 to 1. No label has a say.</summary>
    public double Evidence { get; init; }

    public static RoostStart Of(IReadOnlyList<StoredBox> boxes, double? birds) =>
        new(boxes[0].XMetres, boxes[0].YMetres, boxes[0].RadiusMetres, birds);

    public static double EvidenceOf(IEnumerable<double> scores) => Math.Min(1, scores.Sum(score => score * score) / FullEvidence);

    public double DistanceTo(double xMetres, double yMetres) =>
        Math.Sqrt((XMetres - xMetres) * (XMetres - xMetres) + (YMetres - yMetres) * (YMetres - yMetres));
}

/// <summary>Where a counted day's tracks start.</summary>
/// <param name="Found">The detector's tracks.</param>
/// <param name="Roosts">By the labels that stand, or else by the detector's guess.</param>
internal sealed record PlacedDay(Day Day, List<RoostStart> Found, List<RoostStart> Roosts, bool IsLabelled)
{
    public static List<PlacedDay> Load(RoostContext db, Survey survey, RulesInForce rules) =>
        [
            .. LabelledDay
                .Load(db, survey)
                .Where(day => day.Day is { Status: DayStatus.Done, Gap: not Gap.NotJudged })
                .Select(day => Of(day, rules.For(survey))),
        ];

    private static PlacedDay Of(LabelledDay day, RulesInForce rules)
    {
        var found = day.Day.Tracks.Select(
            (track, index) =>
                RoostStart.Of(track.Boxes, track.Birds) with
                {
                    Chance = day.Day.TrackProbabilities.ElementAtOrDefault(index),
                    Evidence = track.Dropped is null ? RoostStart.EvidenceOf(track.Boxes.Select(box => box.Score ?? 0)) : 0,
                }
        );
        var roosts = day.CountedTracks(rules).Where(track => track.Label.IsRoost());
        return new(
            day.Day,
            [.. found],
            [.. roosts.Select(track => RoostStart.Of(track.Boxes, track.Birds))],
            day.Labelling?.Tracks.All(track => track.IsViewed) == true
        );
    }
}
