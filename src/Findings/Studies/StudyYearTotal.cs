using Roostcount.Surveys.Totals;

namespace Roostcount.Findings.Studies;

/// <summary>One year of a study.</summary>
/// <param name="Estimate">The bird-days of the stations that have that year; null while none has an estimate.</param>
/// <param name="Stations">How many those are.</param>
/// <param name="Index">The same with the missing station-years and days filled in; null where <see cref="Note"/> says why.</param>
internal sealed record StudyYearTotal(
    string Study,
    string Season,
    int Year,
    double? Estimate,
    double? Lower,
    double? Upper,
    int Stations,
    double? Index,
    double? IndexLower,
    double? IndexUpper,
    bool Provisional
)
{
    /// <summary>The study's stations that have no estimate of this year.</summary>
    public IReadOnlyList<string> StationsLacking { get; init; } = [];

    /// <summary>The unknown days of the other stations.</summary>
    public int DaysLacking { get; init; }

    public int DaysScreened { get; init; }

    /// <summary>Days screened by choice that count in place of their predictions. The estimate is then only nearly unbiased.</summary>
    public int DaysExtra { get; init; }

    public double ConfirmedBirds { get; init; }

    /// <summary>Why a cell is empty, or what to bear in mind.</summary>
    public string? Note { get; init; }

    /// <summary>Of its estimate. Null until it is added.</summary>
    internal WiderInterval? Wider { get; init; }
}
