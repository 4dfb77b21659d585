using Roostcount.Findings.Screeners;
using Roostcount.Findings.Seasons;
using Roostcount.Findings.Studies;
using Roostcount.Review.Exports;
using static Roostcount.Findings.Exports.Cells;

namespace Roostcount.Findings.Exports;

/// <summary>One year of a study.</summary>
/// <param name="Once">The same with each roost that two radars see counted once; null if that cannot be told.</param>
internal sealed record StudyRow(StudyAnswer Answer, StudyYearTotal Year, StudyYearTotal? Once)
{
    public static readonly CsvTable<StudyRow> Table = new()
    {
        { "study", row => row.Year.Study },
        { "season", row => row.Year.Season },
        { "estimate", row => Birds(row.Year.Estimate) },
        { "lower", row => Birds(row.Year.Lower) },
        { "upper", row => Birds(row.Year.Upper) },
        { "stations", row => row.Year.Stations },
        { "index", row => Birds(row.Year.Index) },
        { "index_lower", row => Birds(row.Year.IndexLower) },
        { "index_upper", row => Birds(row.Year.IndexUpper) },
        { "provisional", row => row.Year.Provisional },
        { "estimate_once", row => Birds(row.Once?.Estimate) },
        { "lower_once", row => Birds(row.Once?.Lower) },
        { "upper_once", row => Birds(row.Once?.Upper) },
        { "index_once", row => Birds(row.Once?.Index) },
        { "index_lower_once", row => Birds(row.Once?.IndexLower) },
        { "index_upper_once", row => Birds(row.Once?.IndexUpper) },
        { "confidence", row => row.Answer.Confidence },
        { "stations_lacking", row => string.Join(" ", row.Year.StationsLacking) },
        { "days_lacking", row => row.Year.DaysLacking },
        { "days_screened", row => row.Year.DaysScreened },
        { "days_extra", row => row.Year.DaysExtra },
        { "confirmed_birds", row => Birds(row.Year.ConfirmedBirds) },
        { "why_provisional", row => row.Year.Provisional ? string.Join(" ", row.Answer.Status.Reasons) : null },
        { "note", row => row.Note },
        { "screeners_lower", row => Birds(row.Year.Wider?.Lower) },
        { "screeners_upper", row => Birds(row.Year.Wider?.Upper) },
        { "screeners_note", row => row.Year.Wider?.Note },
    };

    public string? Note =>
        Notes.Join(Year.Note, Once is null ? "Some counts came without tracks, so it cannot be told how many birds two radars both count." : null);

    public static List<StudyRow> Of(StudyAnswer answer, List<StudyYearTotal>? once, WiderIntervals wider) =>
        [.. answer.Years.Select((year, index) => new StudyRow(answer, wider.Of(year, answer.Parts), once?[index]))];
}
