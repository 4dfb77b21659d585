using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Totals;

namespace Roostcount.Findings.Exports;

/// <summary>One station-day. What is not known of it is empty, never zero.</summary>
internal sealed record DayRow(SurveyState State, Day Day, DayReview? Review)
{
    private const int ShareDigits = 3;

    public static readonly CsvTable<DayRow> Table = new()
    {
        { "station", row => row.Day.Station },
        { "date", row => row.Day.Date },
        { "status", row => row.Day.Status.Word() },
        { "scans", row => row.Day.UsedScans },
        { "tracks", row => row.Day.KeptTracks },
        {
            "detector_birds",
            row => row.IsCounted && row.Day.Origin != DayOrigin.ImportedScreening ? Cells.Birds(row.Day.DetectorBirds) : null
        },
        { "screened_birds", row => row.IsUnjudged ? null : Cells.Birds(row.Day.ScreenedBirds) },
        { "season", row => row.State.Survey.Season },
        { "scans_lost", row => row.Day.LostScans },
        { "draw", row => row.State.DrawOf(row.Day.Date) },
        { "outcome", row => row.Review?.Outcome.Word() },
        { "searched_for_missed", row => row.Review is null ? null : row.Review is { Birds: not null } && !row.Day.IsUnsearched },
        { "reviewer", row => row.Review?.Reviewer },
        { "reviewed_at", row => row.Review?.At },
        { "reason", row => row.Review?.Reason },
        { "notes", row => row.Review?.Notes },
        { "problem", row => row.Day.Problem },
        { "origin", row => row.Day.Origin.Word() },
        { "model", row => row.Day.Model },
        { "version", row => row.Day.ProgramVersion },
        { "settings", row => row.Day.Settings },
        { "scan_names", row => string.Join(" ", row.Day.Scans.Where(scan => scan.Problem is null).Select(scan => scan.Name)) },
        { "state", row => row.Day.Gap.State() },
        { "gap", row => row.Day.Gap?.Word() },
        { "accepted_because", row => row.AcceptedBecause },
        { "counted_by", row => row.Day.CountedBy },
        { "scans_damaged", row => row.Day.Scans.Count(scan => scan.Damage is not null) },
        { "partial", row => row.Day.IsPartial },
        { "pattern", row => string.Join(" ", row.Patterns) },
        {
            "scans_lacked",
            row => string.Join(" ", row.Day.Scans.SelectMany(scan => scan.Lacked()).Distinct().Order(StringComparer.Ordinal))
        },
        { "hidden_by_rain", row => row.Hidden is { } hidden ? Math.Round(hidden.Share, ShareDigits) : null },
        { "mostly_hidden", row => row.Hidden?.IsMostly },
        { "screened_model", row => row.Review is { Birds: > 0 } review ? CountingModels.ShownTo(review.Basis) : null },
    };

    private HiddenByRain? Hidden { get; } = HiddenByRain.Of(Day);

    /// <summary>The most used first.</summary>
    private IEnumerable<string> Patterns =>
        Day
            .Scans.Select(PatternOf)
            .Where(pattern => pattern.Length > 0)
            .CountBy(pattern => pattern)
            .OrderByDescending(use => use.Value)
            .Select(use => use.Key);

    private bool IsUnjudged => Day.Outcome == ReviewOutcome.CannotJudge || Day.Gap == Gap.NotJudged;

    private bool IsCounted => Day.Status == DayStatus.Done;

    private string? AcceptedBecause =>
        State.Gaps.Acceptances.FirstOrDefault(one => one.Id == State.Gaps.On(Day.Date)?.Acceptance)?.Reason;

    public static IEnumerable<DayRow> Of(RoostContext db, SurveyState state) =>
        LabelledDay.Load(db, state.Survey, withTracks: false).Select(day => new DayRow(state, day.Day, day.Review));

    /// <summary>As in "212", or "212+base0.3" with a base tilt.</summary>
    private static string PatternOf(StoredScan scan) =>
        string.IsNullOrEmpty(scan.BaseTilt) ? $"{scan.Pattern}" : $"{scan.Pattern}+base{scan.BaseTilt}".TrimStart('+');
}
