using Roostcount.Tracking.Tracks;

namespace Roostcount.Tracking.Scoring;

/// <summary>A track of one station, as the scorer sees it.</summary>
/// <param name="Sun">The sunrise or sunset of its day.</param>
/// <param name="Track">
/// With scores on the published detector's scale. One with no scores, as a reviewer draws it, only marks a place.
/// </param>
/// <param name="IsRoost">Null until it is screened.</param>
public sealed record TrackSample(DateOnly Date, DateTimeOffset Sun, Track Track, bool? IsRoost = null)
{
    // docs/detector.md says how these three were set. At the even score, a track of which the prior says nothing is as likely a roost as not.
    internal const double LogitPerScore = 12;
    internal const double EvenScore = 0.42;
    internal const double PriorsSay = 0.35;

    private const double TopScore = 0.72;
    private const double ScoreBend = 1.6;
    private const double FaintScore = 0.25;

    /// <summary>Its count, where it has one. A track far larger than the station's roosts is seldom one.</summary>
    public double? Birds { get; init; }

    /// <summary>It is timed from sunset, and so is likely of bats. What is usual of swallows' hours and numbers then says nothing.</summary>
    internal bool IsAtDusk { get; init; }

    /// <summary>The published detector would have made no track of it, so it does not make its morning look cluttered.</summary>
    internal bool IsFaint => OurBestScore < FaintScore;

    private double? OurBestScore { get; init; }

    /// <summary>
    /// Carries a track of our detector over to the scale that the prior was fitted on. Our rings on real roosts have a median of
    /// about 0.5 and seldom pass 0.72, where the published detector's have about 0.55 and reach 1.
    /// </summary>
    public TrackSample FromOurDetector() =>
        this with
        {
            OurBestScore = Track.Scores.Max(),
            Track = new([
                .. Track.Boxes.Select(box =>
                    box with
                    {
                        Score = box.Score is { } score ? Math.Min(1, Math.Pow(score / TopScore, ScoreBend)) : null,
                    }
                ),
            ]),
        };

    /// <summary>
    /// Our detector sees the neighbouring scans, so its score says more than the prior expects, and gets most of the say.
    /// </summary>
    internal double CarriedOver(double priorLogit) => OurBestScore is { } best ? PriorsSay * priorLogit + LogitPerScore * (best - EvenScore) : priorLogit;
}
