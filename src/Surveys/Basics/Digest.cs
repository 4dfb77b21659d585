using System.Security.Cryptography;
using System.Text.Json;

namespace Roostcount.Surveys.Basics;

internal static class Digest
{
    private const int BytesKept = 8;

    /// <summary>A short name for a value's content. Some are stored, so the way of making it must not change.</summary>
    public static string Of<T>(T value) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value)).AsSpan(0, BytesKept));
}
