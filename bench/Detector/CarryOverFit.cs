using MathNet.Numerics;
using Roostcount.Tracking.Scoring;

namespace Roostcount.Bench;

/// <summary>
/// The constants of <see cref="TrackSample.CarriedOver"/> that best explain which tracks lie on a labelled roost. Labellers passed
/// some roosts over, so the even score comes out too high.
/// </summary>
internal static class CarryOverFit
{
    // Exports give four decimals.
    private const double LeastChance = 5e-5;

    public static void Print(List<(double Chance, double BestScore, bool IsLabelled)> tracks)
    {
        var (slope, even, say) = FindMinimum.OfFunction(Surprise, TrackSample.LogitPerScore, TrackSample.EvenScore, TrackSample.PriorsSay, maxIterations: 5000);
        var onRoosts = tracks.Where(track => track.IsLabelled).Select(track => track.BestScore).Order().ToList();
        Console.WriteLine(
            $"These tracks fit LogitPerScore = {slope:0.0}, EvenScore = {even:0.000} and PriorsSay = {say:0.00}. "
                + $"On roosts, the best score has a median of {onRoosts[onRoosts.Count / 2]:0.00} and reaches {onRoosts[^1]:0.00}"
        );

        double Surprise(double slope, double even, double say) =>
            -tracks.Sum(track =>
            {
                var logit = SpecialFunctions.Logit(Math.Clamp(track.Chance, LeastChance, 1 - LeastChance));
                var prior = (logit - TrackSample.LogitPerScore * (track.BestScore - TrackSample.EvenScore)) / TrackSample.PriorsSay;
                var chance = SpecialFunctions.Logistic(say * prior + slope * (track.BestScore - even));
                return Math.Log(track.IsLabelled ? chance : 1 - chance);
            });
    }
}
