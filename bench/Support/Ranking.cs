namespace Roostcount.Bench;

/// <summary>Scored guesses, each a hit or a miss, against a known number of true items.</summary>
internal sealed class Ranking(IEnumerable<(double Score, bool IsHit)> guesses, int truths)
{
    // The precision at each hit, in order of score.
    private readonly double[] _precisions =
    [
        .. guesses
            .OrderByDescending(guess => guess.Score)
            .Select((guess, rank) => (guess.IsHit, rank))
            .Where(guess => guess.IsHit)
            .Select((guess, hits) => (hits + 1.0) / (guess.rank + 1)),
    ];

    /// <summary>With all-point interpolation.</summary>
    public double AveragePrecision =>
        _precisions
            .Reverse()
            .Aggregate((Best: 0.0, Sum: 0.0), (run, precision) =>
                (Math.Max(run.Best, precision), run.Sum + Math.Max(run.Best, precision))
            )
            .Sum / truths;

    public double PrecisionAt(int hits) => _precisions[hits - 1];
}
