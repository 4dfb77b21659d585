namespace Roostcount.Surveys.Scoring;

/// <summary>The two parts of a day's version: the revision of its tracks, and the id of its latest review or 0.</summary>
internal readonly record struct DayVersion(int Revision, int Review)
{
    /// <summary>Null for text that no day has as its version.</summary>
    public static DayVersion? Parse(string? text) =>
        text?.Split('.') is [var first, var second] && int.TryParse(first, out var revision) && int.TryParse(second, out var review)
            ? new(revision, review)
            : null;

    public override string ToString() => $"{Revision}.{Review}";
}
