using Roostcount.Review;
using Roostcount.Storage.Evidence;

namespace Roostcount.Surveys.Sites;

/// <summary>What a change to sites did, in sentences. Whatever it replaced is quoted, so that nothing goes unseen.</summary>
internal static class SiteWords
{
    public static string Added(List<SiteEdit> edits, int entries)
    {
        var added = edits.FindAll(edit => edit.IsNew);
        if (entries == 1 && added is [var only])
        {
            return $"Added “{only.Name}” at {new Place(only.Latitude, only.Longitude)}, with the id {only.Site}.";
        }

        var names = added.Count > 0 ? $": {Vocabulary.Some(added.ConvertAll(edit => $"“{edit.Name}”"))}" : "";
        var known = entries - added.Count;
        var rest = known > 0 ? $" Known already: {known:N0}, of which {edits.Count - added.Count:N0} had details changed." : "";
        return $"Added {Vocabulary.Count(added.Count, "site")}{names}.{rest}";
    }

    /// <param name="site">As it was before the edit.</param>
    public static IEnumerable<string> Said(Site site, SiteEdit edit)
    {
        var called = edit.Name is null ? site.Called : $"“{edit.Name}”";
        string?[] sentences =
        [
            edit.Name is null ? null : $"{site.Called} is now called {called}.",
            edit.Species switch { null => null, "" => $"{called} has no species now{InPlaceOf(site.Species)}.", var species => $"The species of {called} is “{species}”{InPlaceOf(site.Species)}." },
            edit.Notes switch { null => null, "" => $"{called} has no notes now{InPlaceOf(site.Notes)}.", var notes => $"The notes on {called} are “{notes}”{InPlaceOf(site.Notes)}." },
            edit.IsConfirmedOnGround is { } isConfirmed ? $"{called} is {(isConfirmed ? "" : "no longer ")}confirmed on the ground." : null,
            edit.IsWatched is { } isWatched ? $"{(isWatched ? "Watching" : "No longer watching")} {called}." : null,
        ];
        return sentences.OfType<string>();
    }

    /// <summary>What the whole takes over from the part, and what of the part is no longer shown.</summary>
    public static IEnumerable<string> Merged(Site part, Site whole)
    {
        string?[] sentences =
        [
            Text("species", part.Species, whole.Species),
            Text("notes", part.Notes, whole.Notes),
            part.IsConfirmedOnGround && !whole.IsConfirmedOnGround ? $"{whole.Called} is now confirmed on the ground, as {part.Called} was." : null,
            part.IsWatched && !whole.IsWatched ? $"{whole.Called} is now watched, as {part.Called} was." : null,
        ];
        return sentences.OfType<string>();

        string? Text(string what, string? ofPart, string? ofWhole) =>
            ofPart is null || ofPart == ofWhole ? null
            : ofWhole is null ? $"{whole.Called} takes over the {what} “{ofPart}”."
            : $"{whole.Called} keeps its own {what}, so “{ofPart}” is no longer shown.";
    }

    private static string InPlaceOf(string? before) => before is null ? "" : $", in place of “{before}”";
}
