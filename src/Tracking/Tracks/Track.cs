using Roostcount.Tracking.Counting;

namespace Roostcount.Tracking.Tracks;

/// <summary>A roost on one scan.</summary>
/// <param name="Score">The detector's, or null where the tracker filled a gap or a reviewer drew the circle.</param>
/// <param name="Birds">Null until it is counted.</param>
public sealed record Box(DateTimeOffset Time, Circle Circle, double? Score = null, double? Birds = null)
{
    /// <summary>The scan's sweeps do not cover the circle, so its birds are not known and stay null.</summary>
    public bool IsUncovered { get; init; }

    /// <summary>A cheap figure from the low cuts alone, for a box that has not been counted.</summary>
    internal double? RoughBirds { get; init; }

    /// <summary>Null unless it has its birds.</summary>
    internal VariantBirds? Variants { get; init; }

    /// <summary>For a scan between two boxes on which the ring was not seen.</summary>
    internal static Box FilledIn(Box before, Box after, DateTimeOffset time) =>
        new(time, before.Circle.Towards(after.Circle, (time - before.Time) / (after.Time - before.Time)).Rounded());
}

/// <summary>Why a track is left out of the detector's count. A reviewer can still accept it.</summary>
public enum DropReason
{
    Rain,
    WindFarm,
    Overlap,
}

/// <summary>One roost through a morning. Its boxes are in time order.</summary>
public sealed record Track(IReadOnlyList<Box> Boxes, DropReason? Dropped = null)
{
    public IEnumerable<double> Scores => Boxes.Select(box => box.Score).OfType<double>();

    /// <summary>From the covered boxes alone. Null while one of them is uncounted, or if there is none.</summary>
    public double? Birds => BirdsBy(box => box.Birds);

    /// <summary>Good enough to steer the draws, and never for a screened count.</summary>
    internal double? BirdsOrRough => BirdsBy(box => box.Birds ?? box.RoughBirds);

    /// <summary>Whether most of this track lies on the other, so that counting both would count birds twice.</summary>
    public bool Repeats(Track other)
    {
        const double SameBirdsContainment = 0.6,
            SameSizeOverlap = 0.2;
        var repeated = Boxes.Count(box =>
            other.Boxes.Any(theirs =>
                theirs.Time == box.Time
                && theirs.Circle.Containment(box.Circle) >= SameBirdsContainment
                && theirs.Circle.Overlap(box.Circle) >= SameSizeOverlap
            )
        );
        return 2 * repeated >= Boxes.Count;
    }

    private double? BirdsBy(Func<Box, double?> birdsOf)
    {
        var covered = Boxes.Where(box => !box.IsUncovered).Select(birdsOf).ToList();
        return covered.Count == 0 || covered.Contains(null)
            ? null
            : BirdCounter.OfTrack(covered.ConvertAll(birds => birds!.Value));
    }
}
