using System.Reflection;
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
        where T : struct, Enum =>
        Words<T>
            .Of.Where(entry => entry.Value.Equals(word, StringComparison.OrdinalIgnoreCase))
            .Select(entry => (T?)entry.Key)
            .FirstOrDefault();

    public static string Iso(this DateOnly date) => date.ToString("O");

    /// <summary>As in "1 day" and "2 days".</summary>
    internal static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>As in "KCLE 2019, KCLE 2020 and 3 more".</summary>
    internal static string Some(IReadOnlyCollection<string> names, int most = 4) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most:N0} more" : "");

    internal static string All<T>()
        where T : struct, Enum => string.Join(", ", Words<T>.Of.Values);

    internal static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.Converters.Add(new WordConverters());
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        return options;
    }

    private static class Words<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of = Enum.GetValues<T>().ToDictionary(value => value, Spell);

        private static string Spell(T value)
        {
            var name = value.ToString();
            var ownSpelling = typeof(T).GetField(name)!.GetCustomAttribute<JsonStringEnumMemberNameAttribute>();
            return ownSpelling?.Name ?? JsonNamingPolicy.KebabCaseLower.ConvertName(name);
        }
    }

    /// <summary>The framework's converter would read "a, b" as two flags combined, and so silently make a third value.</summary>
    private sealed class WordConverters : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) => typeToConvert.IsEnum;

        public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(WordConverter<>).MakeGenericType(typeToConvert))!;
    }

    private sealed class WordConverter<T> : JsonConverter<T>
        where T : struct, Enum
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parse<T>(reader.TokenType == JsonTokenType.String ? reader.GetString() : null)
            ?? throw new JsonException($"Give one of {All<T>()}.");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Word());
    }
}
