using Roostcount.Findings.Drawing;

namespace Roostcount.Findings.Reports;

/// <summary>A report of some seasons, or of a study, as it is written out.</summary>
internal interface IReportContent
{
    IEnumerable<Figure> Figures { get; }

    /// <summary>The tables behind the page and its figures, by their files' names.</summary>
    IEnumerable<(string Name, Action<TextWriter> Write)> Tables { get; }

    /// <summary>What of it is provisional; null if nothing is.</summary>
    string? WhatIsProvisional { get; }

    string Title { get; }

    Methods Methods { get; }

    string ToHtml();
}
