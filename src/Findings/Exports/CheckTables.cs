using Roostcount.Findings.Detector;
using Roostcount.Findings.Screeners;
using Roostcount.Findings.Sensitivity;
using Roostcount.Review.Exports;
using Roostcount.Surveys.Settings;
using static Roostcount.Findings.Exports.Cells;

namespace Roostcount.Findings.Exports;

/// <summary>The columns of agreement, detector and sensitivity.</summary>
internal static class CheckTables
{
    public static readonly CsvTable<(AgreementRow Row, double Confidence)> Agreement = new()
    {
        { "measure", one => one.Row.Measure },
        { "reviewer", one => one.Row.Reviewer },
        { "estimate", one => Rounded(one.Row.Estimate) },
        { "lower", one => Rounded(one.Row.Lower) },
        { "upper", one => Rounded(one.Row.Upper) },
        { "confidence", one => one.Confidence },
        { "days", one => one.Row.Days },
        { "note", one => one.Row.Note },
    };

    public static readonly CsvTable<(DetectorRecord Record, DetectorFigure Figure)> Detector = new()
    {
        { "stations", row => string.Join(" ", row.Record.Stations) },
        { "era", row => row.Record.Era?.Era },
        { "detector", row => row.Record.Era?.Detector },
        { "measure", row => row.Figure.Measure },
        { "from", row => row.Figure.Band?.From },
        { "to", row => row.Figure.Band?.To },
        { "estimate", row => Rounded(row.Figure.Figure?.Estimate) },
        { "lower", row => Rounded(row.Figure.Figure?.Interval.Lower) },
        { "upper", row => Rounded(row.Figure.Figure?.Interval.Upper) },
        { "expected", row => row.Figure.Figure is null ? null : Rounded(row.Figure.Expected) },
        { "confidence", row => row.Record.Confidence },
        { "days", row => row.Figure.Days },
        { "first_season", row => row.Record.Seasons is [var first, ..] ? first : null },
        { "last_season", row => row.Record.Seasons is [.., var last] ? last : null },
        { "fine_tuning", row => row.Record.FineTuning },
        { "note", row => row.Record.NoteOn(row.Figure) },
    };

    public static readonly CsvTable<SensitivityRow> Sensitivity = new()
    {
        { "variant", row => row.Variant.Word },
        { "stations", row => row.Stations },
        { "season", row => row.Season },
        { "estimate", row => Birds(row.Estimate) },
        { "lower", row => Birds(row.Lower) },
        { "upper", row => Birds(row.Upper) },
        { "change_percent", row => Rounded(row.ChangePercent) },
        { "percent_per_year", row => Rounded(row.PercentPerYear?.Estimate) },
        { "percent_lower", row => Rounded(row.PercentPerYear?.Interval.Lower) },
        { "percent_upper", row => Rounded(row.PercentPerYear?.Interval.Upper) },
        { "step", row => row.Step?.Word },
        { "step_date", row => row.StepDate },
        { "step_percent", row => Rounded(row.StepPercent?.Estimate) },
        { "step_lower", row => Rounded(row.StepPercent?.Interval.Lower) },
        { "step_upper", row => Rounded(row.StepPercent?.Interval.Upper) },
        { "provisional", row => row.Provisional },
        { "note", row => row.Note },
    };

    public static IEnumerable<(AgreementRow, double)> Figures(this ScreenerAgreement agreement) => agreement.Rows.Select(row => (row, agreement.Confidence));

    public static IEnumerable<(DetectorRecord, DetectorFigure)> Figures(this List<DetectorRecord> records) =>
        records.SelectMany(record => record.Figures, (record, figure) => (record, figure));

    /// <summary>By their files' names.</summary>
    public static IEnumerable<(string Name, Action<TextWriter> Write)> Of(Checks checks, Wording wording) =>
        [
            ("agreement.csv", output => Agreement.In(wording).Write(output, checks.Agreement.Figures())),
            ("detector.csv", output => Detector.In(wording).Write(output, checks.Detector.Figures())),
            ("sensitivity.csv", output => Sensitivity.In(wording).Write(output, checks.Sensitivity.Rows)),
        ];
}
