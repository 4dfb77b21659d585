using System.Text.Json;
using System.Text.Json.Serialization;

namespace Roostcount.Review;

/// <summary>How values are spelled for users, the same in the API and in CSV.</summary>
public static class Vocabulary
{
    public static JsonSerializerOptions Json { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static string Word<T>(this T value)
        where T : struct, Enum => Words<T>.Of[value];

    public static T? Parse<T>(string? word)
        where T : struct, Enum => Words<T>.Of.Where(entry => entry.Value.Equals(word, StringComparison.OrdinalIgnoreCase)).Select(entry => (T?)entry.Key).FirstOrDefault();

    public static string Iso(this DateOnly date) => date.ToString("O");

    internal static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        return options;
    }

    private static class Words<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of = Enum.GetValues<T>().ToDictionary(value => value, value => JsonSerializer.SerializeToElement(value, Json).GetString()!);
    }
}
