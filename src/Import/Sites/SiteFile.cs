using System.Text.Json;
using Roostcount.Import.Tables;
using Roostcount.Review;
using Roostcount.Surveys.Sites;

namespace Roostcount.Import.Sites;

/// <summary>Reads sites from a table with a name, a latitude and a longitude, or from GeoJSON points with a name.</summary>
internal static class SiteFile
{
    // Of several that are there, the first is used.
    private static readonly string[] Name =
        ["name", "site_name", "sitename", "roost_name", "cave_name", "colony_name", "roost", "cave", "colony", "site", "location", "locality", "place", "title"];

    private static readonly string[] Latitude = ["latitude", "lat", "decimallatitude", "lat_dd", "ylat", "y"];
    private static readonly string[] Longitude = ["longitude", "lon", "long", "lng", "decimallongitude", "lon_dd", "long_dd", "xlong", "x"];
    private static readonly string[] Species = ["species"];
    private static readonly string[] Notes = ["notes", "note", "comments", "comment", "description"];

    private static readonly string[] OnGround = ["confirmed_on_ground", "on_ground", "confirmed"];

    /// <exception cref="InputException">It cannot be read, or has no site.</exception>
    public static SiteEntries Read(string path, TableOptions? options = null) => Read(path, TableText.Bytes(path), options);

    /// <inheritdoc cref="Read(string, TableOptions?)"/>
    public static SiteEntries Read(string path, byte[] bytes, TableOptions? options = null)
    {
        var isJson = TableText.Lines(bytes).FirstOrDefault(line => !string.IsNullOrWhiteSpace(line))?.TrimStart().StartsWith('{') == true;
        var sites = isJson ? new(FromGeoJson(path, bytes)) : FromTable(path, bytes, options);
        return sites.Entries.Count > 0 ? sites : throw new InputException($"{path} has no sites. Give each a name, a latitude and a longitude.");
    }

    private static SiteEntries FromTable(string path, byte[] bytes, TableOptions? options)
    {
        var table = Table.Read(path, bytes, Name.Concat(Latitude).Concat(Longitude).Contains, "the columns name, latitude and longitude", options);
        var name = table.Require(Name);
        var latitude = table.Require(Latitude);
        var longitude = table.Require(Longitude);
        var entries = table.Rows.ConvertAll(row =>
        {
            var origin = $"{path}, row {row.Line}";
            var place = new Place(DegreesIn(row, latitude, Degrees.Latitude), DegreesIn(row, longitude, Degrees.Longitude));
            return new SiteEntry(place, DetailsOf(row.Text(name), origin, names => table.Find(names) is { } column && !row.Lacks(column) ? row[column] : null), origin);
        });
        return new(entries) { Unread = [.. UnreadOf(table)] };
    }

    private static IEnumerable<string> UnreadOf(Table table)
    {
        var read = new[] { Name, Latitude, Longitude, Species, Notes, OnGround }.Select(table.Find).ToList();
        var others = table.Header.Names.Where((name, column) => name.Length > 0 && !read.Contains(column)).Select(name => $"“{name}”").ToList();
        if (others.Count > 0)
        {
            yield return $"These columns were not read: {Vocabulary.Some(others)}. The optional ones are species, notes and {OnGround[0]}.";
        }

        if (table.CommentedRows.ConvertAll(row => $"“{row[0]}” in row {row.Line}") is [_, ..] skipped)
        {
            yield return $"Left out as a comment, since it begins with #: {Vocabulary.Some(skipped)}. If it is a site, take the # away and import the file again.";
        }
    }

    private static double DegreesIn(Row row, int column, Func<string, double?> parse) =>
        row[column].Any(letter => letter is 'N' or 'S' or 'W' or 'n' or 's' or 'w' or '°' or 'º') || row[column].EndsWith('E')
            ? parse(row[column]) ?? throw row.Fault(column, "is not in degrees of its kind. Write it as 29.687 or -98.353, and see that the columns are not swapped")
            : row.SmallNumber(column);

    /// <param name="valueOf">Gives what stands under the first of some names; null if nothing does.</param>
    private static SiteDetails DetailsOf(string name, string origin, Func<string[], string?> valueOf)
    {
        bool? isOnGround = valueOf(OnGround)?.ToLowerInvariant() switch
        {
            null => null,
            "true" or "yes" or "y" or "1" or "x" => true,
            "false" or "no" or "n" or "0" => false,
            _ => throw new InputException($"{origin}: {OnGround[0]} must be yes or no."),
        };
        return new(name, valueOf(Species), valueOf(Notes), isOnGround);
    }

    private static List<SiteEntry> FromGeoJson(string path, byte[] bytes)
    {
        try
        {
            using var json = JsonDocument.Parse(string.Join('\n', TableText.Lines(bytes)));
            var features = Member(json.RootElement, "features") is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : new[] { json.RootElement };
            return [.. features.Select((feature, index) => FromFeature(feature, $"{path}, feature {index + 1}"))];
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} is not valid JSON at line {error.LineNumber + 1}. If it was cut short, copy it again.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"{path} holds text that is not valid Unicode. Save it again as UTF-8.", error);
        }
    }

    private static SiteEntry FromFeature(JsonElement feature, string origin)
    {
        var properties = Member(feature, "properties") is { ValueKind: JsonValueKind.Object } own ? own.EnumerateObject().ToList() : [];
        var name = ValueOf(Name) ?? throw new InputException($"{origin} has no name. Give it the property name.");
        var coordinates = Member(Member(feature, "geometry"), "coordinates") is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().ToList() : [];

        // QGIS may write a point as a multipoint of one.
        coordinates = coordinates is [{ ValueKind: JsonValueKind.Array } only] ? [.. only.EnumerateArray()] : coordinates;
        return coordinates is [{ ValueKind: JsonValueKind.Number } east, { ValueKind: JsonValueKind.Number } north, ..]
            ? new(new(north.GetDouble(), east.GetDouble()), DetailsOf(name, origin, ValueOf), origin)
            : throw new InputException($"{origin}: “{name}” is not one point. Give it a Point, with its longitude and then its latitude.");

        string? ValueOf(string[] names) =>
            names
                .SelectMany(wanted => properties.Where(property => Header.Normal(property.Name) == wanted))
                .Select(property => property.Value.ToString())
                .FirstOrDefault(value => !string.IsNullOrWhiteSpace(value));
    }

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } whole && whole.TryGetProperty(name, out var member) ? member : null;
}
