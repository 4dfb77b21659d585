using Roostcount.Measurement.Estimation;

namespace Roostcount.Measurement.Checks;

/// <summary>A figure of a check, with its interval.</summary>
internal readonly record struct Figured(double Estimate, Interval Interval)
{
    public static Figured? OfShare(IEnumerable<RatioDay> days, double confidence) =>
        Ratio.Of(days) is { } ratio ? new(Math.Clamp(ratio.Estimate, 0, 1), ratio.AsShare(confidence)) : null;

    public static Figured? Of(Effect? effect, double confidence) => effect is null ? null : new(effect.Change, effect.IntervalAt(confidence));

    /// <param name="change">It must only rise, or only fall.</param>
    public Figured As(Func<double, double> change)
    {
        var (one, other) = (change(Interval.Lower), change(Interval.Upper));
        return new(change(Estimate), new(Math.Min(one, other), Math.Max(one, other)));
    }
}

/// <summary>How far two reviews of a day agree. A figure is null where the pairs have nothing to tell it by. See docs/peer-review-method.md.</summary>
internal sealed class Agreement(IReadOnlyList<ReviewPair> pairs, double confidence)
{
    /// <summary>With fewer pairs no figure is given. The number is a judgement.</summary>
    public const int LeastPairs = 10;

    /// <summary>The same for the guesses that blind reviews overruled.</summary>
    public const int LeastOverruled = 10;

    /// <summary>Of the detector's tracks, the share that both take for a roost, or both for none.</summary>
    public Figured? OnTracks => Share(pair => RatioDay.OfCounts(Found(pair).Count(track => track.IsAgreed), Found(pair).Count));

    /// <summary>Cohen's κ of the same: 1 less their disagreements over those that chance would give.</summary>
    public Figured? Kappa
    {
        get
        {
            var all = pairs.SelectMany(Found).ToList();
            var rejectedByFirst = all.Count(track => track.First is null) / Math.Max(1.0, all.Count);
            var rejectedBySecond = all.Count(track => track.Second is null) / Math.Max(1.0, all.Count);
            var ratio = Ratio.Of(pairs.Select(pair => RatioDay.OfCounts(Found(pair).Count(track => !track.IsAgreed), Found(pair).Sum(ByChance))));
            return ratio is null ? null : new Figured(ratio.Estimate, ratio.Estimate < 1 ? ratio.AsShare(confidence) : ratio.AsSigned(confidence)).As(share => 1 - share);

            double ByChance(JudgedTrack track) => (track.First is null ? 0 : rejectedBySecond) + (track.Second is null ? 0 : rejectedByFirst);
        }
    }

    /// <summary>The birds that both counted, as a share of the mean of their counts.</summary>
    public Figured? OnBirds =>
        Share(pair => new(pair.Tracks.Sum(track => Math.Min(track.First ?? 0, track.Second ?? 0)), pair.MeanBirds, pair.Tracks.Sum(track => track.MeanBirds * track.MeanBirds)));

    /// <summary>The share of one review's birds that lie in tracks which the other takes for no roost.</summary>
    public double Disputed => pairs.Sum(pair => pair.MeanBirds) is > 0 and var birds ? pairs.Sum(pair => pair.Tracks.Where(track => !track.IsAgreed).Sum(track => track.MeanBirds)) / birds : 0;

    /// <summary>The standard deviation of one review's count of a day, as a share of that count. Days count by their birds.</summary>
    public Figured? Scatter =>
        Share(pair => new(pair.MeanBirds * pair.Gap * pair.Gap, pair.MeanBirds, pair.MeanBirds * pair.MeanBirds))?.As(squaredGap => Math.Sqrt(2 * squaredGap));

    /// <summary>Of the guesses that a blind review overrules, the share that a review which sees them keeps.</summary>
    public Figured? PullOnTracks =>
        Ratio.Of(pairs.Select(pair => RatioDay.OfCounts(Overruled(pair, track => track.Second) - Overruled(pair, track => track.First), Overruled(pair, track => track.Second))))
            is { } ratio && pairs.Sum(pair => Overruled(pair, track => track.Second)) >= LeastOverruled
            ? new(ratio.Estimate, ratio.AsSigned(confidence).AtMost(1))
            : null;

    public Leans Leans => field ??= new(pairs);

    private static List<JudgedTrack> Found(ReviewPair pair) => [.. pair.Tracks.Where(track => track.IsFound)];

    private static int Overruled(ReviewPair pair, Func<JudgedTrack, double?> birdsBy) =>
        pair.Tracks.Count(track => track.IsGuessed is { } guess && guess != birdsBy(track).HasValue);

    private Figured? Share(Func<ReviewPair, RatioDay> ofDay) => Figured.OfShare(pairs.Select(ofDay), confidence);
}
