using Roostcount.Storage.Model;
using Roostcount.Tracking.Counting;

namespace Roostcount.Findings.Sensitivity;

/// <summary>Another way to count, by which the totals and the trend are worked out again from the same reviews.</summary>
internal sealed record Variant(string Word, string Title)
{
    private const double NearMetres = 100_000;

    public static Variant AsCounted { get; } = new("as-counted", "As counted");

    public static Variant HiddenFilled { get; } = new("hidden-filled", "Rainy mornings filled in");

    /// <summary>It changes only the trend.</summary>
    public static Variant StepsAllowed { get; } = new("steps-allowed", "Changes of the radars allowed for");

    /// <summary>Those that give totals.</summary>
    public static IReadOnlyList<Variant> All { get; } =
    [
        AsCounted,
        new("other-rule", "The other scan-pattern rule") { BirdsOf = birds => birds.OtherRule, NeedsEveryTilt = true },
        new("no-rhohv-limit", "No limit on correlation") { BirdsOf = birds => birds.NoCorrelationLimit },
        new("40-dbz", "A limit of 40 dBZ") { BirdsOf = birds => birds.Limit40Dbz },
        new("clean-labels", "Only clean labels") { Keeps = roost => roost.Label == TrackLabel.SwallowRoost },
        new("within-100-km", "Only roosts within 100 km") { Keeps = roost => double.Hypot(roost.Boxes[0].XMetres, roost.Boxes[0].YMetres) <= NearMetres },
        HiddenFilled,
    ];

    /// <summary>For one that changes how a circle is counted. It gives null where the sweeps do not cover the circle.</summary>
    public Func<StoredVariants, double?>? BirdsOf { get; init; }

    public bool NeedsEveryTilt { get; init; }

    /// <summary>For one that leaves some roosts out.</summary>
    public Func<ReviewedTrack, bool>? Keeps { get; init; }

    /// <summary>Otherwise every screened day keeps its count.</summary>
    public bool ChangesRoosts => BirdsOf is not null || Keeps is not null;

    /// <summary>A roost's birds; null if its circles lack what that needs.</summary>
    public double? Of(ReviewedTrack roost)
    {
        if (BirdsOf is null)
        {
            return Keeps?.Invoke(roost) == false ? 0 : roost.Birds;
        }

        var counted = roost.Boxes.Where(box => box.Birds is not null).Select(box => box.Variants).ToList();
        if (counted.Exists(birds => birds is null || (NeedsEveryTilt && birds.AwaitsTilt)))
        {
            return null;
        }

        return counted.Select(birds => BirdsOf(birds!)).OfType<double>().ToList() is [_, ..] covered ? BirdCounter.OfTrack(covered) : null;
    }
}
