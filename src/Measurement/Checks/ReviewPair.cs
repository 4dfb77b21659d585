namespace Roostcount.Measurement.Checks;

/// <summary>One track, or one drawn roost, as two reviews judged it.</summary>
/// <param name="First">Its birds by the first review; null if that took it for no roost.</param>
/// <param name="IsFound">The detector has a track for it.</param>
/// <param name="IsGuessed">The first review began with it labelled as a roost. Null if it began from no guess.</param>
internal readonly record struct JudgedTrack(double? First, double? Second, bool IsFound, bool? IsGuessed)
{
    public bool IsAgreed => First.HasValue == Second.HasValue;

    public double MeanBirds => ((First ?? 0) + (Second ?? 0)) / 2;
}

/// <summary>Two reviews of one day: the first with the scorer's guesses shown, and the second blind.</summary>
internal sealed record ReviewPair(string FirstBy, string SecondBy, IReadOnlyList<JudgedTrack> Tracks)
{
    public double FirstBirds { get; } = Tracks.Sum(track => track.First ?? 0);

    public double SecondBirds { get; } = Tracks.Sum(track => track.Second ?? 0);

    public double MeanBirds => (FirstBirds + SecondBirds) / 2;

    /// <summary>From −1, where only the second found birds, to 1.</summary>
    public double Gap => MeanBirds > 0 ? (FirstBirds - SecondBirds) / (FirstBirds + SecondBirds) : 0;
}
