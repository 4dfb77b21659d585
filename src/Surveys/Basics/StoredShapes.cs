using Roostcount.Radar.Sources;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Days;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Review;

/// <summary>Converts between the types that are stored, which must stay as they are, and those that the code works with.</summary>
public static class StoredShapes
{
    public static StoredBox ToStored(this Box box) =>
        new(box.Time, box.Circle.XMetres, box.Circle.YMetres, box.Circle.RadiusMetres, box.Score, box.Birds)
        {
            IsUncovered = box.IsUncovered,
            RoughBirds = box.RoughBirds,
            Variants = box.Variants?.ToStored(),
        };

    public static Circle Circle(this StoredBox box) => new(box.XMetres, box.YMetres, box.RadiusMetres);

    public static Track ToTrack(this IEnumerable<StoredBox> boxes) =>
        new([
            .. boxes.Select(box => new Box(box.Time, box.Circle(), box.Score, box.Birds)
            {
                IsUncovered = box.IsUncovered,
                RoughBirds = box.RoughBirds,
            }),
        ]);

    public static DayTrack ToStored(this Track track, int number) =>
        new()
        {
            Number = number,
            Boxes = [.. track.Boxes.Select(ToStored)],
            Birds = track.BirdsOrRough,
            Dropped = track.Dropped?.Word(),
        };

    public static StoredSource ToStored(this SourceSettings source) => new(source.Location, source.Endpoint, source.Region);

    /// <summary>The source that a day remembers, or else the configured one.</summary>
    public static SourceSettings Or(this StoredSource? stored, SourceSettings configured) =>
        stored is null
            ? configured
            : configured with
            {
                Location = stored.Location,
                Endpoint = stored.Endpoint,
                Region = stored.Region,
            };

    /// <summary>Whether two sources are the same place, with or without a last slash. A folder's endpoint is ignored.</summary>
    internal static bool IsSameAs(this StoredSource? source, StoredSource? other) =>
        source?.Location.TrimEnd('/', '\\') == other?.Location.TrimEnd('/', '\\')
        && (source?.IsFolder() != false || source.Endpoint?.TrimEnd('/') == other!.Endpoint?.TrimEnd('/'));

    /// <summary>The source with a folder's full path, so that it means the same from any working folder.</summary>
    internal static StoredSource Anchored(this StoredSource source) =>
        source.IsFolder() ? source with { Location = Path.GetFullPath(source.Location), Endpoint = null } : source;

    internal static StoredVariants ToStored(this VariantBirds birds) =>
        new(birds.OtherRule, birds.NoCorrelationLimit, birds.Limit40Dbz) { AwaitsTilt = birds.AwaitsTilt };

    /// <summary>It has birds, and lacks some of their variants.</summary>
    internal static bool LacksVariants(this StoredBox box) => box is { Birds: not null, Variants: null or { AwaitsTilt: true } };

    internal static FoundTrack ToFound(this Track track, int number) =>
        new(number, [.. track.Boxes.Select(ToStored)], track.Dropped?.Word());

    internal static StoredScan ToStored(this ScanOutcome outcome) =>
        new(outcome.Scan.Name, outcome.Scan.Time, outcome.Scan.Bytes, outcome.Problem)
        {
            Damage = outcome.Problem is null ? outcome.Damage : null,
            Coverage = outcome is { Problem: null, Coverage: < 1 } ? outcome.Coverage : null,
            Pattern = outcome.Pattern,
            Lacks = outcome.Lacks is { } lacks ? string.Join(" ", lacks) : null,
            BaseTilt = outcome.BaseTilt,
            RainShare = outcome.RainShare,
        };

    /// <summary>It has its birds, or is known to have none that can be counted.</summary>
    internal static bool IsCounted(this StoredBox box) => box.Birds is not null || box.IsUncovered;

    /// <summary>The birds of the track that these boxes make; null while it cannot be counted.</summary>
    internal static double? Birds(this IReadOnlyList<StoredBox> boxes) => boxes.ToTrack().Birds;

    /// <inheritdoc cref="Track.BirdsOrRough"/>
    internal static double? BirdsOrRough(this IReadOnlyList<StoredBox> boxes) => boxes.ToTrack().BirdsOrRough;

    internal static IEnumerable<string> Lacked(this StoredScan scan) =>
        (scan.Lacks ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    internal static IReadOnlyList<StoredBox> Scaled(this IReadOnlyList<StoredBox> boxes, double scale) =>
        scale == 1
            ? boxes
            : [.. boxes.Select(box => box with { Birds = box.Birds * scale, RoughBirds = box.RoughBirds * scale, Variants = box.Variants?.Scaled(scale) })];

    internal static bool HaveCirclesOf(this IReadOnlyList<StoredBox> boxes, IReadOnlyList<StoredBox> others) =>
        boxes.Select(box => (box.Time, box.Circle())).SequenceEqual(others.Select(box => (box.Time, box.Circle())));

    private static StoredVariants Scaled(this StoredVariants birds, double scale) =>
        birds with { OtherRule = birds.OtherRule * scale, NoCorrelationLimit = birds.NoCorrelationLimit * scale, Limit40Dbz = birds.Limit40Dbz * scale };

    private static bool IsFolder(this StoredSource source) => !source.Location.Contains("://", StringComparison.Ordinal);
}
