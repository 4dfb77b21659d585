using Roostcount.Storage.Model;

namespace Roostcount.Storage.Evidence;

/// <summary>Circles of a screened day, counted again for the variants that its review lacks. No total rests on them.</summary>
internal sealed record VariantCount
{
    public int Id { get; init; }

    public required int DayId { get; init; }

    /// <summary>As JSON.</summary>
    public required string Settings { get; init; }

    public required IReadOnlyList<StoredBox> Boxes { get; init; }
}
