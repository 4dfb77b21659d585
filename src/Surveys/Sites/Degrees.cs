using System.Globalization;
using System.Text.RegularExpressions;

namespace Roostcount.Surveys.Sites;

/// <summary>Reads latitudes and longitudes as people write them: −98.35, 98.35 W, or 98°21′9″W.</summary>
internal static partial class Degrees
{
    public const string Example = "29.687,-98.353";

    private const double PerDegree = 60;

    /// <summary>The latitude, a comma or a semicolon, and the longitude. Null if it is not that.</summary>
    public static Place? ParsePlace(string text) =>
        text.Trim(' ', '(', ')').Split(text.Contains(';') ? ';' : ',') is [var north, var east] && Latitude(north) is { } latitude && Longitude(east) is { } longitude
            ? new(latitude, longitude)
            : null;

    public static double? Latitude(string text) => Parse(text, 'N', 'S');

    public static double? Longitude(string text) => Parse(text, 'E', 'W');

    private static double? Parse(string text, char positive, char negative)
    {
        var match = Shape().Match(text.Trim().ToUpperInvariant());
        var side = match.Groups["side"].Captures.Select(letter => letter.Value[0]).ToList();
        var hasMinus = match.Groups["minus"].Success;
        if (!match.Success || side.Count > 1 || (side is [var only] && only != negative && (only != positive || hasMinus)))
        {
            return null;
        }

        var parts = match.Groups["part"].Captures.Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)).ToList();
        if (parts.Skip(1).Any(part => part >= PerDegree) || !parts.SkipLast(1).All(double.IsInteger))
        {
            return null;
        }

        var size = parts.Select((part, index) => part / Math.Pow(PerDegree, index)).Sum();
        return Math.Round(hasMinus || side.Contains(negative) ? -size : size, 6);
    }

    [GeneratedRegex("""^(?<side>[NSEW])?\s*(\+|(?<minus>[-−–]))?((?<part>[0-9]{1,3}([.,][0-9]+)?)(?![0-9])[\s°º'′’"″”:]*){1,3}(?<side>[NSEW])?$""")]
    private static partial Regex Shape();
}
