using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Roostcount.Review.Api;

/// <summary>What /api/openapi.json says beyond what the routes show by themselves.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions api) =>
        api.AddDocumentTransformer((document, _, _) => Describe(document))
            .AddSchemaTransformer((schema, context, _) => ListWords(schema, context.JsonTypeInfo.Type));

    private static Task ListWords(OpenApiSchema schema, Type type)
    {
        if ((Nullable.GetUnderlyingType(type) ?? type) is { IsEnum: true } words)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum =
            [
                .. Enum.GetValues(words)
                    .Cast<object>()
                    .Select(word => System.Text.Json.JsonSerializer.SerializeToNode(word, Vocabulary.Json)!),
            ];
        }

        return Task.CompletedTask;
    }

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new()
        {
            Title = "roostcount",
            Version = "1",
            Description = "Errors are RFC 9457 problems: `detail` says what to change.",
        };
        document.Servers = [new() { Url = "/" }];
        document.AddComponent(
            "token",
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "The part of a reviewer's link after #. Not needed while there are no reviewers.",
            }
        );
        document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        return Task.CompletedTask;
    }
}
