using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings.Reports;
using Roostcount.Review;
using Roostcount.Review.Frames;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Roosts;

/// <summary>A command that writes one site to a file, with a morning's loop.</summary>
internal abstract class SiteFileVerb : Verb
{
    private readonly Argument<string> _site = SiteCommand.SiteArgument();
    private readonly Option<string> _out = new("--out") { Description = "The file to write.", HelpName = "FILE", Required = true };
    private readonly Option<string> _station = new("--station") { Description = "The radar of the loop. [default: the one that saw the most]", HelpName = "ID" };
    private readonly Option<string> _date;
    private readonly SourceOptions _source;
    private readonly string _extension;

    protected SiteFileVerb(string name, string description, string extension, string dateMeans)
        : base(name, description, $"site {name} Bracken --date 2019-07-15 --out bracken{extension}")
    {
        _extension = extension;
        _date = DateOptions.Option("--date", dateMeans);
        Add(_site);
        AddAll(_out, _date, _station);
        _source = new(this);
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var path = call.Get(_out)!;
        if (Path.HasExtension(path) && !Path.GetExtension(path).StartsWith(_extension[..^1], StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"It writes a {_extension} file. Give --out a name that ends so.");
        }

        var date = DateOptions.Date(call, _date);
        await using var services = call.ServicesOnStoredData(_source.Apply(call));
        var loops = services.GetRequiredService<SiteLoops>();
        var loop = NeedsLoop(date) ? await loops.OfAsync(call.Get(_site), date, call.Get(_station), call.Cancel) : null;
        Write(path, services, call.Get(_site), loop);
        var lacking = loop?.Scans < loop?.ScansOfDay ? $" The source lacks the day's other {loop.ScansOfDay - loop.Scans}." : "";
        call.Say(loop is null ? $"Wrote {path}." : $"Wrote {path}, with {Vocabulary.Count(loop.Scans, "scan")} of {loop.Day}.{lacking}");
        return ExitCode.Success;
    }

    protected abstract bool NeedsLoop(DateOnly? date);

    protected abstract void Write(string path, IServiceProvider services, string site, SiteLoop? loop);
}

internal sealed class SiteLoopVerb()
    : SiteFileVerb("loop", "Write one morning at a site as an animated picture.", ".gif", "The morning. [default: that with the most birds]")
{
    protected override bool NeedsLoop(DateOnly? date) => true;

    protected override void Write(string path, IServiceProvider services, string site, SiteLoop? loop) => OutputFile.Write(path, file => file.Write(loop!.Gif));
}

internal sealed class SiteSheetVerb()
    : SiteFileVerb("sheet", "Write a site as one page that needs no network.", ".html", "A morning whose loop to put in it, which fetches its scans.")
{
    protected override bool NeedsLoop(DateOnly? date) => date is not null;

    protected override void Write(string path, IServiceProvider services, string site, SiteLoop? loop)
    {
        var page = services.GetRequiredService<SiteSheet>().Of(site, loop?.Gif);
        OutputFile.WriteText(path, text => text.Write(page));
    }
}
