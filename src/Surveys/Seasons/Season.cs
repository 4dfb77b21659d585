using Roostcount.Review;

namespace Roostcount.Surveys.Seasons;

/// <summary>One year's run of a configured season.</summary>
internal sealed record Season(string Label, DateOnly First, DateOnly Last)
{
    public IEnumerable<DateOnly> Dates => Between(First, Last);

    /// <inheritdoc cref="NameOf"/>
    public string Name => NameOf(Label);

    public string Span => $"{First.Iso()} to {Last.Iso()}";

    public static IEnumerable<DateOnly> Between(DateOnly first, DateOnly last) =>
        Enumerable.Range(first.DayNumber, Math.Max(0, last.DayNumber - first.DayNumber + 1)).Select(DateOnly.FromDayNumber);

    /// <summary>A season's label without its years.</summary>
    public static string NameOf(string label) => string.Concat(label.SkipWhile(letter => !char.IsLetter(letter)));

    public bool Holds(DateOnly date) => date >= First && date <= Last;
}
