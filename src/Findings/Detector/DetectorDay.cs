using Roostcount.Findings.Seasons;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Checks;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Findings.Detector;

/// <summary>A track as its reviewer left it.</summary>
/// <param name="Chance">The scorer's probability before the review; null for a roost that the reviewer drew.</param>
/// <param name="Birds">Null if it is no roost.</param>
internal readonly record struct ReviewedFind(double? Chance, double? Birds, double RangeKm);

/// <summary>The days that are judged together: one radar's era, and one detector's tracks.</summary>
internal sealed record DetectorEra(string Era, string Detector)
{
    public const string Imported = "imported";

    public static DetectorEra Of(Day day) =>
        new(
            day.Date.Year < ScanTraits.FirstYearOfFineGates ? "coarse-gates"
                : ScanTraits.DualPolShare(day) switch { null => "unknown-polarisation", > 0.5 => "dual-polarisation", _ => "single-polarisation" },
            day.Origin == DayOrigin.Radar ? day.Model ?? "unknown" : Imported
        );
}

/// <summary>A day that was screened here, with what the detector and the reviewer each made of it.</summary>
/// <param name="Weight">How many of its season's days it stands for.</param>
/// <param name="UnscreenedShare">Of its season's days.</param>
/// <param name="IsSearched">The reviewer saw every scan, and so could add a missed roost.</param>
internal sealed record DetectorDay(double Weight, double UnscreenedShare, bool IsSearched, IReadOnlyList<ReviewedFind> Finds)
{
    /// <summary>None while the season has no interval, since its days then stand for no others.</summary>
    public static IEnumerable<(DetectorEra Era, DetectorDay Day)> Of(CheckedSeason season)
    {
        var (total, state, sample) = season.Facts;
        var days = season.Facts.WhyNoFigure is null ? season.Days.FindAll(IsScreenedHere) : [];
        var weights = LabelWeights.Of(sample, state.Days.Length, days.Select(day => state.UnitOf(day.Day.Date)));
        var unscreened = (double)total.Parts.Unlabelled / Math.Max(1, total.Parts.Unlabelled + total.DaysScreened);
        return from day in days
               let weight = weights[state.UnitOf(day.Day.Date)]
               where weight > 0
               select (DetectorEra.Of(day.Day), new DetectorDay(weight, unscreened, !day.Day.IsUnsearched, FindsOf(day, season.Rules.ScaleOf(day.Review!.Basis?.Settings))));
    }

    /// <summary>Even a day that was sure to be drawn leaves some doubt while others are unscreened, or a rare kind of track would seem exactly known.</summary>
    public RatioDay Weighed(RatioDay sums)
    {
        var weighed = sums.StandingFor(Weight);
        return weighed with { Doubt = Math.Max(weighed.Doubt, UnscreenedShare) };
    }

    private static bool IsScreenedHere(LabelledDay day) =>
        day is { Day.Gap: null, Review: { IsImported: false, Outcome: ReviewOutcome.Screened or ReviewOutcome.NoRoosts } review }
        && DayScores.AreFor(day.Day.Origin)
        && review.DayRevision == day.Day.Revision
        && review.Tracks.Count(track => track.Number is not null) == day.Day.TrackProbabilities.Length;

    private static List<ReviewedFind> FindsOf(LabelledDay day, double scale) =>
        [
            .. day.Review!.Tracks.OrderBy(track => track.Number ?? int.MaxValue).Select((track, index) => new ReviewedFind(
                track.Number is null ? null : day.Day.TrackProbabilities[index],
                track.Label.IsRoost() ? track.Birds * scale : null,
                double.Hypot(track.Boxes[0].XMetres, track.Boxes[0].YMetres) / 1000
            )),
        ];
}
