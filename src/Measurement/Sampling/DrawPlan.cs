using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Sampling;

/// <summary>When a survey draws, and when it stops.</summary>
/// <param name="Budget">The number of draws. It never depends on a label, so the total is exactly unbiased.</param>
/// <param name="TargetPrecision">
/// If given, a complete survey draws until its half-width is this share of its total. Nearly unbiased.
/// </param>
/// <param name="Confidence">That of the interval which the target is for, between 0 and 1.</param>
/// <param name="QueueLength">How many draws may be ahead of the last usable one, and so the most that a round holds.</param>
public sealed record DrawPlan(int Budget = 30, double? TargetPrecision = null, double Confidence = 0.95, int QueueLength = 5)
{
    // A target cannot stop a survey sooner, since a narrow interval is then more often luck than precision. This is a judgement.
    internal const int LeastDrawsForTarget = 15;

    /// <summary>Whether a survey of single draws should draw now.</summary>
    /// <param name="shareElapsed">How much of the season has passed, while units are still joining; null once it is over.</param>
    public bool WantsDraw(Survey survey, double? shareElapsed)
    {
        var made = survey.Draws.Count;
        if (survey.UnitsLeft == 0 || made - survey.UsableDraws >= QueueLength)
        {
            return false;
        }

        if (shareElapsed is { } share)
        {
            // A draw says nothing about units still to come, so half the budget is kept for the end of the season.
            var budgetWhileRunning = Budget / 2;
            return made < Math.Ceiling(budgetWhileRunning * Math.Clamp(share, 0, 1));
        }

        var (drawsBefore, lateShare) = survey.LastJoin();
        if (TargetPrecision is not { } target)
        {
            // Units that join after the budget is spent get draws of their own, in proportion.
            var forLateUnits = Math.Max(Estimate.LeastDrawsForInterval, (int)(Budget * lateShare));
            return made < Math.Max(Budget, drawsBefore + forLateUnits);
        }

        if (made < Math.Max(LeastDrawsForTarget, drawsBefore + Estimate.LeastDrawsForInterval))
        {
            return true;
        }

        var precision = survey.Estimate().PrecisionAt(Confidence);
        var meetsTarget = precision is not null && precision <= target;
        return !meetsTarget;
    }
}
