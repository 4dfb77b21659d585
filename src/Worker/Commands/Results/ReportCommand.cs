using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Roostcount.Findings.Drawing;
using Roostcount.Findings.Reports;
using Roostcount.Review;
using Roostcount.Worker.Commands.Common;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Results;

internal sealed class ReportCommand : Verb
{
    private const string Page = "report.html";

    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder to write into.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly SurveyOptions _surveys;

    public ReportCommand()
        : base(
            "report",
            "Write totals, sites, timing and trends as one page, with its figures and tables as files.",
            "report --station KCLE --out report"
        )
    {
        Add(_out);
        _surveys = new(this, study: "Report on this study, with its answer first.");
    }

    public override async Task<int> RunAsync(Invocation call)
    {
        var folder = call.Get(_out)!;
        if (File.Exists(folder))
        {
            throw new UsageException($"{folder} is a file. Give --out the name of a folder.");
        }

        await using var services = call.ServicesOnStoredData();
        var report = services.GetRequiredService<Report>().On(_surveys.Of(call));
        var figures = report.Figures.ToList();
        var tables = report.Tables.ToList();
        foreach (var (name, write) in tables)
        {
            OutputFile.WriteText(Path.Combine(folder, name), write);
        }

        await Parallel.ForEachAsync(figures, call.Cancel, (figure, _) =>
        {
            FigureFile.Write(Path.Combine(folder, $"{figure.Name}.svg"), figure);
            FigureFile.Write(Path.Combine(folder, $"{figure.Name}.png"), figure);
            return ValueTask.CompletedTask;
        });
        var page = Path.Combine(folder, Page);
        OutputFile.WriteText(page, text => text.Write(report.ToHtml()));

        call.Say($"Wrote {page}, with {Vocabulary.Count(figures.Count, "figure")} as SVG and PNG, and {tables.Count} tables.");
        if (report.WhatIsProvisional is { } provisional)
        {
            call.Say($"Provisional, and marked so: {provisional}. `roostcount status` says why.");
        }

        SayOtherFigures(call, folder, figures);
        return ExitCode.Success;
    }

    private static void SayOtherFigures(Invocation call, string folder, List<Figure> written)
    {
        var inFolder = Directory.GetFiles(folder, "*.svg").Select(Path.GetFileNameWithoutExtension);
        var others = inFolder.Except(written.Select(figure => figure.Name)).Order().ToList();
        if (others.Count > 0)
        {
            call.Say($"These figures in the folder are not of this report: {string.Join(", ", others)}.");
        }
    }
}
