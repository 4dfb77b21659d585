using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Configuration;

/// <summary>
/// Fills settings from configuration. Unlike the framework's binder it replaces lists rather than adding to them,
/// and each refusal names the key as the user wrote it and says what would be right.
/// </summary>
internal static class SettingsBinder
{
    public static T Bind<T>(IConfiguration configuration) => (T)BindObject(typeof(T), configuration, "");

    private static object BindObject(Type type, IConfiguration section, string prefix)
    {
        var target = Activator.CreateInstance(type)!;
        var properties = type.GetProperties()
            .Where(property => property.CanWrite)
            .ToDictionary(KeyOf, StringComparer.OrdinalIgnoreCase);
        foreach (var child in section.GetChildren())
        {
            if (!properties.TryGetValue(child.Key, out var property))
            {
                var nearest = KeysOf(type, prefix)
                    .Concat(KeysOf(typeof(Settings), ""))
                    .MinBy(key =>
                        Math.Min(Distance(key, prefix + child.Key), Distance(key[(key.LastIndexOf('.') + 1)..], child.Key))
                    );
                throw new CommandException($"There is no setting '{prefix}{child.Key}'. Did you mean '{nearest}'?");
            }

            var key = prefix + KeyOf(property);
            if (BindValue(property.PropertyType, child, key) is { } value)
            {
                Validate(property, value, key);
                property.SetValue(target, value);
            }
        }

        return target;
    }

    /// <summary>Null leaves the default.</summary>
    private static object? BindValue(Type type, IConfigurationSection section, string key)
    {
        var children = section.GetChildren().ToList();
        var text = section.Value?.Trim();
        if (children.Count == 0 && string.IsNullOrEmpty(text))
        {
            return null;
        }

        var isList = children.Count > 0 && children.TrueForAll(child => int.TryParse(child.Key, out _));
        if (type == typeof(IReadOnlyList<string>) && !string.IsNullOrEmpty(text))
        {
            return text.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        }

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>))
        {
            var itemType = type.GenericTypeArguments[0];
            var values = isList
                ? children.Select(child => BindValue(itemType, child, $"{key}[{child.Key}]")).OfType<object>().ToArray()
                : throw Wrong(key, "must be a list in [ ]");
            var items = Array.CreateInstance(itemType, values.Length);
            Array.Copy(values, items, values.Length);
            return items;
        }

        if (IsSection(type))
        {
            return string.IsNullOrEmpty(text) && !isList
                ? BindObject(type, section, key + ".")
                : throw Wrong(key, "must be a group of settings in { }");
        }

        return children.Count == 0
            ? Parse(Nullable.GetUnderlyingType(type) ?? type, text!, key)
            : throw Wrong(key, "must be a single value");
    }

    private static object Parse(Type type, string text, string key)
    {
        var culture = CultureInfo.InvariantCulture;
        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            return Enum.Parse(
                type,
                names.FirstOrDefault(name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
                    ?? throw Wrong(key, $"is '{text}' but must be one of {string.Join(", ", names).ToLowerInvariant()}")
            );
        }

        (object? Value, string Expected) parsed =
            type == typeof(int)
                ? (int.TryParse(text, NumberStyles.Float, culture, out var whole) ? whole : null, "a whole number")
            : type == typeof(long)
                ? (long.TryParse(text, NumberStyles.Float, culture, out var large) ? large : null, "a whole number")
            : type == typeof(double)
                ? (
                    double.TryParse(text, NumberStyles.Float, culture, out var real) && double.IsFinite(real) ? real : null,
                    "a number such as 0.5"
                )
            : type == typeof(bool) ? (bool.TryParse(text, out var flag) ? flag : null, "true or false")
            : type == typeof(DateOnly)
                ? (
                    DateOnly.TryParseExact(text, "O", culture, DateTimeStyles.None, out var date) ? date : null,
                    "a date such as 2025-06-01"
                )
            : type == typeof(MonthDay) ? (MonthDay.Parse(text), "a month and a day such as 10-31")
            : (text, "text");
        return parsed.Value ?? throw Wrong(key, $"is '{text}' but must be {parsed.Expected}");
    }

    private static void Validate(PropertyInfo property, object value, string key)
    {
        foreach (var rule in property.GetCustomAttributes<ValidationAttribute>().Where(rule => !rule.IsValid(value)))
        {
            throw Wrong(
                key,
                rule is RangeAttribute range
                    ? $"is {value} but must be from {range.Minimum} to {range.Maximum}"
                    : rule.ErrorMessage!
            );
        }
    }

    private static CommandException Wrong(string key, string fault) => new($"The setting {key} {fault}.");

    private static bool IsSection(Type type) => type.IsClass && type != typeof(string);

    private static string KeyOf(PropertyInfo property) => JsonNamingPolicy.CamelCase.ConvertName(property.Name);

    internal static IEnumerable<string> KeysOf(Type type, string prefix) =>
        type.GetProperties()
            .Where(property => property.CanWrite)
            .SelectMany(property =>
                (IsSection(property.PropertyType) ? KeysOf(property.PropertyType, $"{prefix}{KeyOf(property)}.") : []).Prepend(
                    prefix + KeyOf(property)
                )
            );

    /// <summary>Levenshtein's, ignoring case.</summary>
    private static int Distance(string one, string other)
    {
        var row = Enumerable.Range(0, other.Length + 1).ToArray();
        foreach (var letter in one.ToUpperInvariant())
        {
            var diagonal = row[0]++;
            for (var at = 1; at < row.Length; at++)
            {
                var replaced = diagonal + (letter == char.ToUpperInvariant(other[at - 1]) ? 0 : 1);
                diagonal = row[at];
                row[at] = Math.Min(replaced, Math.Min(row[at], row[at - 1]) + 1);
            }
        }

        return row[^1];
    }
}
