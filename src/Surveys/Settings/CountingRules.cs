using System.Collections.Concurrent;
using System.Text.Json;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Tracking.Counting;

namespace Roostcount.Surveys.Settings;

/// <summary>The settings that a day's birds depend on. The detector's are not among them: they only steer the draws.</summary>
internal sealed record CountingRules(ScanWindow Window, CountingSettings Counting)
{
    // A count's settings also hold the detector's and the tracker's.
    private static readonly JsonSerializerOptions Lenient = new(Vocabulary.Json)
    {
        UnmappedMemberHandling = System.Text.Json.Serialization.JsonUnmappedMemberHandling.Skip,
    };

    private static readonly ConcurrentDictionary<string, CountingRules> Parsed = new();

    public static CountingRules Default { get; } = new(new(), new());

    public static CountingRules Parse(string json) =>
        Parsed.GetOrAdd(json, text => JsonSerializer.Deserialize<CountingRules>(text, Lenient)!);

    public string ToJson() => JsonSerializer.Serialize(this, Vocabulary.Json);

    /// <summary>
    /// What to multiply birds by that were counted under the other rules. Birds go exactly as 1 / cross-section.
    /// </summary>
    public double ScaleFrom(CountingRules other) => other.Counting.AnimalCm2 / Counting.AnimalCm2;

    /// <summary>Whether a circle holds the same birds under both, once they are scaled.</summary>
    public bool CountsLike(CountingRules other) => WithScaleOf(other).Counting == other.Counting;

    public CountingRules WithScaleOf(CountingRules other) =>
        this with
        {
            Counting = Counting with { MassGrams = other.Counting.MassGrams, CrossSectionCm2 = other.Counting.CrossSectionCm2 },
        };

    /// <summary>Each setting that differs, as in "counting.maxDbz from 30 to 35".</summary>
    public List<string> ChangesFrom(CountingRules earlier) =>
        [
            .. from section in JsonSerializer.SerializeToNode(this, Vocabulary.Json)!.AsObject()
            from setting in section.Value!.AsObject()
            let before = JsonSerializer.SerializeToNode(earlier, Vocabulary.Json)![section.Key]![setting.Key]?.ToString()
            where before != setting.Value?.ToString()
            select $"{section.Key}.{setting.Key} from {before ?? "none"} to {setting.Value?.ToString() ?? "none"}",
        ];
}
