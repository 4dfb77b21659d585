using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Roostcount.Review.Api;

/// <summary>The page's files, served from inside the program.</summary>
internal static class PageFiles
{
    private const string Prefix = "page/";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageFiles).Assembly;
        var types = new FileExtensionContentTypeProvider();
        foreach (
            var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            using var stream = assembly.GetManifestResourceStream(resource)!;
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            var name = resource[Prefix.Length..].Replace('\\', '/');
            var type = types.TryGetContentType(name, out var known) ? known + "; charset=utf-8" : null;
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes))[..16]}\"");
            routes
                .MapGet(name == "index.html" ? "/" : "/" + name, () => Results.Bytes(bytes, type, entityTag: tag))
                .ExcludeFromDescription();
        }
    }
}
