using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Roostcount.Radar.Sun;
using Roostcount.Tracking.Counting;

namespace Roostcount.Surveys.Settings;

/// <summary>Our sentences are written of birds and mornings. This turns them to bats and evenings where those are what is counted.</summary>
/// <param name="Words">What to put for each word. The page gets them too.</param>
internal sealed partial record Wording(IReadOnlyDictionary<string, string> Words)
{
    private static readonly Dictionary<string, string> Evenings = new()
    {
        ["morning"] = "evening",
        ["mornings"] = "evenings",
        ["a morning"] = "an evening",
        ["A morning"] = "An evening",
        ["sunrise"] = "sunset",
    };

    private static readonly Dictionary<string, string> Bats = new()
    {
        ["bird"] = "bat",
        ["birds"] = "bats",
        ["Birds"] = "Bats",
        ["bird-days"] = "bat-days",
        ["Bird-days"] = "Bat-days",
        ["swallow-roost"] = "bat-roost",
    };

    /// <summary>It goes by the stored rules, so that every process speaks alike. Bats are what leaves at sunset and is not our usual bird.</summary>
    public static Wording Of(CountingRules rules)
    {
        var isDusk = rules.Window.Event == SunEvent.Sunset;
        var isBats = isDusk && rules.Counting.AnimalCm2 != new CountingSettings().AnimalCm2;
        return new(Evenings.Where(_ => isDusk).Concat(Bats.Where(_ => isBats)).ToDictionary());
    }

    /// <summary>What stands between “ and ” is a user's, and a command between backticks must stay as it is.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public string? Say(string? text) => text is null || Words.Count == 0 ? text : Pieces().Replace(text, piece => Words.GetValueOrDefault(piece.Value, piece.Value));

    // The same as in the page's common/wording.js.
    [GeneratedRegex(@"“[^”]*”|`[^`]*`|[Aa] morning\b|[\w-]+")]
    private static partial Regex Pieces();
}
