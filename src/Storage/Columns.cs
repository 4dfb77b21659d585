using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Roostcount.Storage;

// How values become columns. They are classes, and not lambdas, so that the compiled model can name them.

/// <summary>A value as JSON text.</summary>
internal sealed class JsonColumn<T>() : ValueConverter<T, string>(value => Stored.Write(value), text => Stored.Read<T>(text));

/// <summary>Numbers as eight bytes each, the lowest first.</summary>
internal sealed class NumbersColumn()
    : ValueConverter<double[], byte[]>(values => Stored.Pack(values), bytes => Stored.Unpack(bytes));

/// <summary>A time that is read back as UTC, which is how it was written.</summary>
internal sealed class UtcColumn()
    : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));

/// <summary>For values that are replaced, and never edited in place.</summary>
internal sealed class ByReference<T>() : ValueComparer<T>((one, other) => ReferenceEquals(one, other), value => 0, value => value);

internal static class Stored
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Json);

    public static T Read<T>(string text) => JsonSerializer.Deserialize<T>(text, Json)!;

    public static byte[] Pack(double[] values)
    {
        var bytes = new byte[sizeof(double) * values.Length];
        for (var index = 0; index < values.Length; index++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * index), values[index]);
        }

        return bytes;
    }

    public static double[] Unpack(byte[] bytes)
    {
        var values = new double[bytes.Length / sizeof(double)];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(sizeof(double) * index));
        }

        return values;
    }
}
