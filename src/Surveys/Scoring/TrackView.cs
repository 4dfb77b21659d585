using Roostcount.Storage.Model;

namespace Roostcount.Review.Screening;

/// <summary>A track as screening starts from it: labelled by the latest review, or else by the detector's guess.</summary>
/// <param name="Dropped">Why the filter dropped it: weak, rain, wind-farm or overlap.</param>
/// <param name="Probability">That it is a roost, by the track scorer.</param>
public sealed record TrackView(
    int? Number,
    TrackLabel Label,
    string? Dropped,
    double? Probability,
    double? Birds,
    string? Note,
    IReadOnlyList<StoredBox> Boxes
)
{
    /// <summary>Its birds come from the low cuts alone. They are counted in full if it is accepted as a roost.</summary>
    public bool IsRough => Boxes.Any(box => box.RoughBirds is not null);

    /// <summary>Null unless its label was imported.</summary>
    internal RoostuiFlags? Flags { get; init; }
}
