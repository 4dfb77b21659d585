using System.ComponentModel.DataAnnotations;

namespace Roostcount.Surveys.Seasons;

internal sealed record SeasonSettings
{
    /// <summary>Tells two seasons of one year apart.</summary>
    [RegularExpression(
        "[A-Za-z][A-Za-z0-9-]{0,30}",
        ErrorMessage = "must be letters, digits and hyphens, starting with a letter"
    )]
    public string? Name { get; init; }

    public MonthDay Start { get; init; } = new(6, 1);

    public MonthDay End { get; init; } = new(10, 31);

    /// <summary>The stations that it is for. With none, it is for every station that no other season names.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];
}
