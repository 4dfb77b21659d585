namespace Roostcount.Measurement.Studies;

/// <summary>γ: the weight that a study's finished plans keep when its budget is raised. It depends only on the numbers of draws.</summary>
internal static class StudyCarry
{
    // At a few days a season, the variance falls about as this power of the number of draws.
    // Stored totals are computed again from it, so it must not change.
    private const double Power = 1.3;

    public static double Of(double earlierDraws, double furtherDraws) => Math.Pow(earlierDraws / (earlierDraws + furtherDraws), Power);

    /// <summary>
    /// Each round's carry as if the budget had been raised only as far as these rounds go. Else the first few days of a large
    /// rise would stand for all of it, and drown the earlier ones.
    /// </summary>
    /// <param name="usable">The study's first rounds.</param>
    public static double[] AsFarAs(IReadOnlyList<StudyRound> usable)
    {
        double[] carries = [.. usable.Select(round => round.Carry)];
        var unfinished = usable.Reverse().TakeWhile(round => !round.EndsPlan).ToList();
        if (unfinished.Count > 0)
        {
            // It goes by rounds, since their sizes depend on how many days were sure, and so on earlier labels.
            var share = Math.Min(1, (double)unfinished.Count(round => round.IsRandom) / StudyPlanner.RoundsInPlan);
            var rise = Math.Pow(carries[^unfinished.Count], -1 / Power) - 1;
            carries[^unfinished.Count] = Of(1, share * rise);
        }

        return carries;
    }
}
