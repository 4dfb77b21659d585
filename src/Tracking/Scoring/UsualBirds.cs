namespace Roostcount.Tracking.Scoring;

/// <summary>
/// How many birds a station's surest tracks hold. Rain can look like a roost and count as a hundred of them, while some
/// stations' roosts really are huge, so a track is judged against its own station alone.
/// </summary>
internal sealed class UsualBirds
{
    // With few sure tracks, the spread of their log birds is taken to be about this, with the weight of so many tracks.
    private const double UsualSpread = 1.2;
    private const double UsualSpreadTracks = 5;
    private const double LargestPenalty = 10;

    private readonly double _median;
    private readonly double _spread;

    /// <param name="tracks">Each with its chance of being a roost by all else, which is 0 or 1 once it is screened.</param>
    public UsualBirds(IEnumerable<(double? Birds, double Chance)> tracks)
    {
        var logs = tracks
            .Where(track => track is { Birds: > 0, Chance: > 0 })
            .Select(track => (Value: Math.Log(track.Birds!.Value), Weight: Math.Pow(track.Chance, 3)))
            .ToList();
        _median = logs.Count == 0 ? double.PositiveInfinity : Median(logs);
        var deviation =
            logs.Count == 0 ? 0 : 1.4826 * Median(logs.Select(log => log with { Value = Math.Abs(log.Value - _median) }));
        var weight = logs.Sum(log => log.Weight);
        _spread = (weight * deviation + UsualSpreadTracks * UsualSpread) / (weight + UsualSpreadTracks);
    }

    /// <summary>
    /// What to take from a track's logit: nothing within one spread of the usual, and then the square of the excess.
    /// </summary>
    /// <param name="chance">That it is a roost, by all else.</param>
    public double Penalty(double? birds, double chance)
    {
        var excess = birds > 0 ? Math.Max(0, (Math.Log(birds.Value) - _median) / _spread - 1) : 0;

        // Few giants look like roosts, and missing a real one is costly, so a chance is at worst cubed.
        var untilCubed = Math.Log((1 + chance + chance * chance) / (chance * chance));
        return Math.Min(excess * excess, Math.Min(untilCubed, LargestPenalty));
    }

    private static double Median(IEnumerable<(double Value, double Weight)> values)
    {
        var sorted = values.OrderBy(one => one.Value).ToList();
        var half = sorted.Sum(one => one.Weight) / 2;
        return sorted.FirstOrDefault(one => (half -= one.Weight) <= 0, sorted[^1]).Value;
    }
}
