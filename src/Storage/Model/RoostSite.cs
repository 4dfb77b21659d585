namespace Roostcount.Storage.Model;

/// <summary>A site that was found from the tracks. It is never moved or removed, so that its id can be cited.</summary>
internal sealed record RoostSite
{
    public int Id { get; init; }

    public required string Station { get; init; }

    /// <summary>Its id for users, such as KCLE-41.96N-82.49W.</summary>
    public required string Name { get; init; }

    /// <summary>East of the radar.</summary>
    public required double XMetres { get; init; }

    /// <summary>North of the radar.</summary>
    public required double YMetres { get; init; }

    /// <summary>Sites that were founded together share one. A later site takes no roost from an earlier one.</summary>
    public required int Generation { get; init; }
}
