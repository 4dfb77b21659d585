using System.Text.Json;

namespace Roostcount.Measurement.DayModel;

/// <summary>What the day model believes before any label. A poor prior costs precision, never bias.</summary>
public sealed class DayPrior
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private static readonly Lazy<DayPrior> Embedded = new(() =>
    {
        using var text = new StreamReader(typeof(DayPrior).Assembly.GetManifestResourceStream("prior.json")!);
        return Parse(text.ReadToEnd());
    });

    internal DayPrior(ExpertPrior fitted) => Fitted = fitted;

    /// <summary>Fitted on seven Great Lakes radar stations. See docs/method.md.</summary>
    public static DayPrior BuiltIn => Embedded.Value;

    internal ExpertPrior Fitted { get; }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    /// <exception cref="JsonException">It is not such a text.</exception>
    public static DayPrior Parse(string json)
    {
        var prior = JsonSerializer.Deserialize<ExpertPrior>(json, Json);
        if (prior is null || !prior.IsSound)
        {
            throw new JsonException("It lacks a feature, or has a value out of range.");
        }

        return new(prior);
    }

    /// <summary>The prior as text, to keep in a file.</summary>
    public string ToJson() => JsonSerializer.Serialize(Fitted, Json);
}
