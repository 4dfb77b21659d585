using Roostcount.Review.Surveys;

namespace Roostcount.Surveys.Totals;

/// <summary>What a study adds to the total of one of its seasons.</summary>
/// <param name="Waiting">The study's draws in this season that are not screened.</param>
internal sealed record StudyShare(string Name, IReadOnlyList<WaitingDraw> Waiting)
{
    /// <summary>The total is the season's part of the study. Otherwise the season keeps the total of its own sample.</summary>
    public bool IsPart { get; init; }

    public bool HasEstimate { get; init; }

    /// <summary>Why the study may yet change that part, if it may.</summary>
    public string? WhyProvisional { get; init; }
}
