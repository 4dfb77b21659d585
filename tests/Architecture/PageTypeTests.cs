using System.Text.Json.Nodes;

namespace Roostcount.Tests.Architecture;

/// <summary>The page's types are generated from the API's description, and the type checker holds the page to them.</summary>
public class PageTypeTests
{
    private const string Setting = "ROOSTCOUNT_WRITE_PAGE_TYPES";

    private static readonly string TypesFile = Path.Combine(Needs.Repository, "src", "Review", "Page", "common", "api-types.js");

    [Fact]
    public async Task The_pages_types_are_those_of_the_OpenAPI_document()
    {
        using var lab = new Lab();
        await using var site = await lab.Serve();
        var schemas = (await site.Get<JsonNode>("api/openapi.json"))["components"]["schemas"].AsObject();
        string[] lines =
        [
            "// Generated from /api/openapi.json. After changing the API, write it again with:",
            $"//   {Setting}=1 dotnet test --filter PageTypeTests",
            .. schemas.OrderBy(schema => schema.Key, StringComparer.Ordinal).SelectMany(schema => Typedef(schema.Key, schema.Value)),
            "",
            "export {};",
        ];
        if (Environment.GetEnvironmentVariable(Setting) is not null)
        {
            File.WriteAllText(TypesFile, string.Join("\n", lines) + "\n");
        }

        Assert.True(lines.SequenceEqual(File.ReadAllLines(TypesFile)), $"The API has changed. Run: {lines[1][2..].Trim()}");
    }

    private static IEnumerable<string> Typedef(string name, JsonNode schema)
    {
        if (schema["properties"] is not JsonObject properties)
        {
            return ["", $"/** @typedef {{{TypeOf(schema)}}} {name} */"];
        }

        var required = (schema["required"]?.AsArray() ?? []).Select(word => (string)word).ToList();
        return ["", "/**", $" * @typedef {{object}} {name}", .. properties.Select(Property), " */"];

        // The server writes every property but some that are null, so only those that may be null may also be absent.
        string Property(KeyValuePair<string, JsonNode> property)
        {
            var type = TypeOf(property.Value);
            var mayBeAbsent = !required.Contains(property.Key) && type.Split(" | ").Contains("null");
            return $" * @property {{{type}}} {(mayBeAbsent ? $"[{property.Key}]" : property.Key)}";
        }
    }

    private static string TypeOf(JsonNode schema)
    {
        if (schema["$ref"] is { } reference)
        {
            return ((string)reference).Split('/')[^1];
        }

        if (schema["oneOf"] is JsonArray choices)
        {
            return string.Join(" | ", choices.Select(TypeOf));
        }

        if (schema["enum"] is JsonArray words)
        {
            return string.Join(" | ", words.Select(word => word?.ToJsonString() ?? "null"));
        }

        var kinds = schema["type"] is JsonArray several ? several.Select(kind => (string)kind) : [(string)schema["type"]];
        return string.Join(" | ", kinds.Select(kind => TypeOf(kind, schema)));
    }

    private static string TypeOf(string kind, JsonNode schema) =>
        kind switch
        {
            "array" => $"Array<{TypeOf(schema["items"])}>",
            "integer" => "number",
            "number" or "string" or "boolean" or "null" => kind,
            _ => throw new NotSupportedException($"This schema cannot be written as a type yet: {schema}"),
        };
}
