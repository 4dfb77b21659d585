using Roostcount.Measurement.Planning;

namespace Roostcount.Measurement.Studies;

/// <summary>One station-season of a study. Its units are its days in a row, and every array is by unit.</summary>
/// <param name="Counts">g; null for a unit that has not joined, and so cannot be drawn.</param>
/// <param name="Labels">f, or null where it is not known.</param>
/// <param name="Mornings">How many mornings each unit stands for: K if only every Kth is counted, and 0 for those between.</param>
/// <param name="Rounds">Each of the study's rounds, cut down to these units.</param>
internal sealed record SeasonUnits(
    string Station,
    int Year,
    DateOnly FirstDate,
    double?[] Counts,
    double?[] Labels,
    int[] Mornings,
    IReadOnlyList<Round> Rounds
)
{
    /// <summary>Null unless they were loaded for a draw. A unit without one is predicted from its g.</summary>
    public Guess?[]? Guesses { get; init; }

    public int Length => Labels.Length;

    public IEnumerable<int> Units => Enumerable.Range(0, Length);

    public DateOnly[] Dates => [.. Units.Select(FirstDate.AddDays)];

    /// <summary>Whether it is one of the study's mornings, has joined, and has no label.</summary>
    public bool IsOpen(int unit) => Mornings[unit] > 0 && Counts[unit] is not null && Labels[unit] is null;
}
