using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Scoring;

/// <summary>What the track scorer makes of one day.</summary>
/// <param name="Probabilities">For each of the day's tracks in order, the probability that it is a roost.</param>
/// <param name="DetectorBirds">g.</param>
internal sealed record DayScores(int DayId, double[] Probabilities, double DetectorBirds)
{
    private const int DecimalsStored = 4;

    /// <summary>The tracks that are more likely roosts than not.</summary>
    public int KeptTracks => Probabilities.Count(chance => chance >= LabelledDay.LikelyRoost);

    /// <summary>Whether days of this origin have tracks to score.</summary>
    public static bool AreFor(DayOrigin origin) => origin is DayOrigin.Radar or DayOrigin.ImportedTracks;

    /// <param name="chances">A track that is not among them is taken for no roost.</param>
    public static DayScores Of(Day day, IEnumerable<(int Track, double Chance)> chances)
    {
        var probabilities = new double[day.Tracks.Count];
        foreach (var (track, chance) in chances)
        {
            probabilities[track] = Math.Round(chance, DecimalsStored);
        }

        return new(day.Id, probabilities, DetectorBirdsOf(day, probabilities));
    }

    /// <summary>g: each track's birds times its probability, added up, unless an import gave g outright.</summary>
    public static double DetectorBirdsOf(Day day, double[] probabilities) =>
        day.ImportedBirds ?? day.Tracks.Zip(probabilities, (track, chance) => chance * track.Birds ?? 0).Sum();

    public bool AreStoredIn(Day day) =>
        Probabilities.SequenceEqual(day.TrackProbabilities) && KeptTracks == day.KeptTracks && DetectorBirds == day.DetectorBirds;
}
