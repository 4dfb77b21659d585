using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Days;

/// <summary>What an imported file says of a day.</summary>
internal enum FactKind
{
    Scans,
    Tracks,
    Labels,
    Sweeps,
    Detected,
    Screened,
    Search,
}

internal static class FactKinds
{
    public static FactKind Kind(this ImportedFacts facts) =>
        facts switch
        {
            { Scans: not null } => FactKind.Scans,
            { Tracks: { } tracks } => tracks.Any(track => track.Label is not null) ? FactKind.Labels : FactKind.Tracks,
            { Counts: not null } => FactKind.Sweeps,
            { DetectorBirds: not null } => FactKind.Detected,
            { IsToBeSearched: true } => FactKind.Search,
            _ => FactKind.Screened,
        };
}
