using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;

namespace Roostcount.Surveys.Keeping;

internal enum DayChange
{
    Added,
    Updated,
    Unchanged,
}

/// <summary>A day that has just been decided from its evidence, and stored.</summary>
/// <param name="Day">Null if there is nothing to store of it yet.</param>
internal sealed record SettledDay(DayEvidence Evidence, DayDecision Decision, Day? Day, DayChange Change);
