using System.Text.RegularExpressions;
using Roostcount.Findings.Reports;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Package;

/// <summary>The page that a deposit's reader sees first.</summary>
internal static partial class PackageReadme
{
    public static string Of(IReportContent content, List<string> files, Privacy privacy, bool isSimulated, Wording wording)
    {
        string?[] paragraphs =
        [
            $"# {Escaped(content.Title)}",
            isSimulated ? wording.Say("**This is simulated data. None of these birds is real.**") : null,
            content.WhatIsProvisional is { } provisional ? $"**Provisional: {Escaped(provisional)}.** The column `provisional` marks what may change." : null,
            $"Made by roostcount {Methods.Version}. `{DataPackage.Descriptor}` gives each column's type, unit and meaning, the settings, the detector, and each file's hash. "
                + $"An empty cell is unknown, never zero. Text that a spreadsheet would run has `'` put before it. {privacy.InWords}",
            "## Compute the totals again",
            "Run either of these in this folder. They read only `draws.csv`. The first needs numpy and scipy, and the second only base R.",
            "    python3 recompute.py\n    Rscript recompute.R",
            "Add `--filled` for totals with unknown days filled in, `--sums` for sums of seasons, `--trends` for the trends, or `--index` for a study's years.",
            "## Files",
            string.Join("\n", files.Select(file => $"- `{file}`: {wording.Say(ColumnBook.MeaningOf(file))}")),
            "## Methods",
            .. content.Methods.Paragraphs.Select(text => Escaped(wording.Say(text))),
            string.Join("\n", content.Methods.References.Select(reference => $"- {reference}")),
        ];
        return string.Join("\n\n", paragraphs.Where(text => !string.IsNullOrEmpty(text))) + "\n";
    }

    /// <summary>A study's name stays text where the page is shown.</summary>
    private static string Escaped(string text) => Markup().Replace(text, @"\$0");

    [GeneratedRegex(@"[\\`*_<>\[\]&]")]
    private static partial Regex Markup();
}
