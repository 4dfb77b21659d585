using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Results;

internal sealed class ExportCommand : Verb
{
    private const string Training = "training";
    private const string Package = "package";
    private static readonly string[] Kinds = [.. Enum.GetValues<ExportKind>().Select(kind => kind.Word()), Package, Training];

    private readonly Argument<string> _kind = new("what")
    {
        Description = $"One of {string.Join(", ", Kinds)}.",
        DefaultValueFactory = _ => "totals",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write, instead of standard output; for package and training, a folder.",
        HelpName = "PATH",
    };
    private readonly Option<string> _format = new("--format")
    {
        Description = "csv, or for sites, geojson. [default: geojson if --out ends in .geojson, or else csv]",
        HelpName = "NAME",
    };
    private readonly Option<string> _site = new("--site") { Description = "For roosts, only this site.", HelpName = "NAME" };
    private readonly SurveyOptions _surveys;
    private readonly PackageExport _package;
    private readonly SourceOptions _source;

    public ExportCommand()
        : base("export", "Write results as CSV.", "export totals --out totals.csv")
    {
        Add(_kind);
        Add(_out);
        Add(_format);
        Add(_site);
        _surveys = new(this, study: "Only this study's seasons, as its parts. Its timing, curve and last trend are of all its stations.");
        _package = new(this);
        _source = new(this);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var kind = KindOf(call);
        var isGeoJson = IsGeoJson(call, kind);
        if (call.Get(_site) is not null && kind != ExportKind.Roosts)
        {
            throw new UsageException("Only `export roosts` takes --site.");
        }

        if (_package.HasFlags(call) && call.Get(_kind) != Package)
        {
            throw new UsageException("Only `export package` takes --overwrite, --with-names and --with-notes.");
        }

        if (_source.AreGiven(call) && call.Get(_kind) != Training)
        {
            throw new UsageException("Only `export training` takes --source and --endpoint.");
        }

        await using var services = call.ServicesOnStoredData(_source.Apply(call));
        var selection = services.GetRequiredService<SurveyTotals>().RequireKnown(_surveys.Of(call));
        if (kind is null)
        {
            var folder = call.Get(_out)!;
            return call.Get(_kind) == Package ? _package.Run(call, services, selection, folder) : await TrainingExport.RunAsync(call, services, selection, folder);
        }

        var exporter = services.GetRequiredService<Exporter>();
        if (call.Get(_out) is { } path and not "-")
        {
            OutputFile.WriteText(path, Write);
        }
        else
        {
            Write(call.Out);
        }

        return ExitCode.Success;

        void Write(TextWriter output)
        {
            if (isGeoJson)
            {
                exporter.WriteSitesAsGeoJson(selection, output, Note);
            }
            else
            {
                exporter.Write(kind.Value, selection, output, Note, call.Get(_site));
            }
        }

        void Note(string line) => call.Terminal.WriteOneLine($"note: {services.GetRequiredService<Ledger>().Wording().Say(line)}");
    }

    /// <summary>Null for those that write a folder.</summary>
    private ExportKind? KindOf(Invocation call)
    {
        var word = call.Get(_kind);
        if (word is not (Training or Package))
        {
            return Vocabulary.Parse<ExportKind>(word)
                ?? throw new UsageException($"There is no export '{word}'. Give one of {string.Join(", ", Kinds)}.");
        }

        if (call.Get(_out) is null or "" or "-")
        {
            throw new UsageException($"`export {word}` writes a folder. Name it with --out.");
        }

        return null;
    }

    private bool IsGeoJson(Invocation call, ExportKind? kind) =>
        call.Get(_format)?.ToLowerInvariant() switch
        {
            null => kind == ExportKind.Sites && call.Get(_out)?.EndsWith(".geojson", StringComparison.OrdinalIgnoreCase) == true,
            "csv" => false,
            "geojson" when kind == ExportKind.Sites => true,
            "geojson" => throw new UsageException("Only `export sites` can be written as GeoJSON."),
            _ => throw new UsageException($"There is no format '{call.Get(_format)}'. Give csv or geojson."),
        };
}
