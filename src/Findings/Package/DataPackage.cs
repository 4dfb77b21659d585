using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Roostcount.Findings.Reports;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Package;

/// <summary>Writes a Frictionless data package: the tables behind a report, what their columns mean, and scripts that compute its totals again.</summary>
internal sealed class DataPackage(Ledger ledger, SurveyTotals totals, FindingsDesk findings, Report report, MeasurementSettings settings, TimeProvider clock)
{
    public const string Descriptor = "datapackage.json";

    private const string Readme = "README.md";
    private static readonly string[] Scripts = ["recompute.py", "recompute.R"];

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".csv"] = "text/csv",
        [".geojson"] = "application/geo+json",
        [".md"] = "text/markdown",
    };

    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Every name that a package may have.</summary>
    public static IEnumerable<string> Names => ColumnBook.Files.Select(file => file.File).Append(Descriptor);

    /// <summary>Returns what of it is provisional; null if nothing is.</summary>
    /// <param name="folder">An empty one.</param>
    /// <exception cref="ReviewException">There is nothing to deposit, or a total moved meanwhile.</exception>
    public string? Write(Selection selection, Privacy privacy, string folder)
    {
        var before = totals.All(selection);
        var content = report.On(selection);
        var tables = new PackageTables(ledger, totals, selection, selection.Study is null ? null : findings.Answer(selection)).All.Concat(content.Tables).ToList();
        var wording = ledger.Wording();
        var readme = PackageReadme.Of(content, [.. tables.Select(table => table.Name), .. Scripts], privacy, before.Exists(total => total.TrueBirds is not null), wording);
        (string Name, Action<TextWriter> Write)[] files = [.. tables, .. Scripts.Select(name => (name, Script(name))), (Readme, output => output.Write(readme))];
        var resources = Array.ConvertAll(files, file => WriteFile(Path.Combine(folder, file.Name), file.Write, privacy, wording));
        if (!before.Select(Figures).SequenceEqual(totals.All(selection).Select(Figures)))
        {
            throw new ReviewException(Refusal.Conflict, "A total changed while the package was written, so its tables would not agree. Run this again while nobody screens.");
        }

        File.WriteAllText(Path.Combine(folder, Descriptor), Describe(content, before, resources).ToJsonString(Readable) + "\n");
        return content.WhatIsProvisional;

        static (double?, double?, double, int) Figures(SurveyTotal total) => (total.Estimate, total.Upper, total.ConfirmedBirds, total.DaysProcessed);
    }

    private static Action<TextWriter> Script(string name) =>
        output =>
        {
            using var script = new StreamReader(typeof(DataPackage).Assembly.GetManifestResourceStream(name)!);
            output.Write(script.ReadToEnd());
        };

    private static JsonObject WriteFile(string path, Action<TextWriter> write, Privacy privacy, Wording wording)
    {
        var (name, extension) = (Path.GetFileName(path), Path.GetExtension(path).ToLowerInvariant());
        using (var output = new StreamWriter(path))
        {
            write(output);
        }

        var columns = extension == ".csv" ? File.ReadLines(path).First().Split(',').Select(column => ColumnBook.Of(name, column)).ToList() : null;
        if (columns?.Exists(column => column.IsHidden) == true)
        {
            Hide(path, columns, privacy);
        }

        using var bytes = File.OpenRead(path);
        var resource = new JsonObject
        {
            ["name"] = (columns is null ? name.Replace('.', '-') : Path.GetFileNameWithoutExtension(name)).ToLowerInvariant(),
            ["path"] = name,
            ["description"] = wording.Say(ColumnBook.MeaningOf(name)),
            ["profile"] = columns is null ? "data-resource" : "tabular-data-resource",
            ["format"] = extension[1..],
            ["mediatype"] = MediaTypes.GetValueOrDefault(extension, "text/plain"),
            ["encoding"] = "utf-8",
            ["bytes"] = bytes.Length,
            ["hash"] = $"sha256:{Convert.ToHexStringLower(SHA256.HashData(bytes))}",
        };
        if (columns is not null)
        {
            // Stated, since a reader that guesses can be misled by the JSON in a cell.
            resource["dialect"] = new JsonObject { ["delimiter"] = ",", ["quoteChar"] = "\"", ["doubleQuote"] = true, ["lineTerminator"] = "\n" };
            resource["schema"] = new JsonObject { ["fields"] = new JsonArray([.. columns.Select(column => Field(column, wording))]) };
        }

        return resource;
    }

    private static void Hide(string path, List<Column> columns, Privacy privacy)
    {
        var hidden = $"{path}.tmp";
        using (var table = new StreamReader(path))
        using (var output = new StreamWriter(hidden))
        {
            output.Write($"{table.ReadLine()}\n");
            privacy.Copy(table, columns, output);
        }

        File.Move(hidden, path, overwrite: true);
    }

    private static JsonObject Field(Column column, Wording wording)
    {
        var field = new JsonObject { ["name"] = column.Name, ["type"] = column.IsHidden ? "string" : column.Type, ["description"] = wording.Say(column.Meaning) };
        if (column.Unit is not null)
        {
            field["unit"] = wording.Say(column.Unit);
        }

        return field;
    }

    private JsonObject Describe(IReportContent content, List<SurveyTotal> seasons, JsonObject[] resources)
    {
        var rules = ledger.Rules().Today;
        var made = new
        {
            Methods.Version,
            Models = seasons.SelectMany(total => total.Models).Distinct(),
            Provisional = content.WhatIsProvisional is not null,
            Simulated = seasons.Exists(total => total.TrueBirds is not null),
            Settings = new { rules.Window, rules.Counting, Measurement = settings with { Prior = Path.GetFileName(settings.Prior) } },
        };
        return new()
        {
            ["profile"] = "data-package",
            ["name"] = "roostcount-results",
            ["title"] = content.Title,
            ["description"] = "Totals of roosts from NEXRAD weather radar, with the draws and reviews that they rest on. See README.md.",
            ["created"] = $"{clock.UtcNow():s}Z",
            ["keywords"] = new JsonArray("aeroecology", "roosts", "NEXRAD", "weather radar"),
            ["sources"] = new JsonArray(new JsonObject { ["title"] = "NOAA Next Generation Weather Radar (NEXRAD), Level II" }),
            ["roostcount"] = JsonSerializer.SerializeToNode(made, Vocabulary.Json),
            ["resources"] = new JsonArray(resources),
        };
    }
}
