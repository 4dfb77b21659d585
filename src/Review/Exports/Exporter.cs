using Roostcount.Radar.Sun;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Exports;

public enum ExportKind
{
    Totals,
    Days,
    Tracks,
    Draws,
    Months,
    Weeks,
    Sums,
}

/// <summary>The CSV files described in docs/formats.md.</summary>
public sealed class Exporter(Database database, SurveyLedger ledger, SurveyReports reports, ScanWindow window)
{
    private static readonly CsvTable<SurveyTotal> Totals = new()
    {
        { "station", total => total.Station },
        { "season", total => total.Season },
        { "estimate", total => Birds(total.Estimate) },
        { "lower", total => Birds(total.Lower) },
        { "upper", total => Birds(total.Upper) },
        { "confidence", total => total.Confidence },
        { "days_processed", total => total.DaysProcessed },
        { "days_screened", total => total.DaysScreened },
        { "days_without_data", total => total.DaysWithoutData },
        { "confirmed_birds", total => Birds(total.ConfirmedBirds) },
        { "detector_birds", total => Birds(total.DetectorBirds) },
        { "provisional", total => total.Provisional },
        { "first_date", total => total.FirstDate },
        { "last_date", total => total.LastDate },
        { "days_failed", total => total.DaysFailed },
        { "days_not_judged", total => total.DaysNotJudged },
        { "days_not_searched", total => total.DaysUnsearched },
        { "days_outside", total => total.DaysOutside },
        { "outside_birds", total => Birds(total.OutsideBirds) },
        { "usable_draws", total => total.UsableDraws },
        { "waiting_draws", total => total.Waiting.Count },
        { "simulated", total => total.TrueBirds is not null },
        { "why_provisional", total => string.Join(" ", total.Reasons) },
    };

    private static readonly CsvTable<DayRow> Days = new()
    {
        { "station", row => row.Day.Station },
        { "date", row => row.Day.Date },
        { "status", row => row.Day.Status.Word() },
        { "scans", row => row.Day.UsedScans },
        { "tracks", row => row.Day.KeptTracks },
        {
            "detector_birds",
            row =>
                row.Day is { Status: DayStatus.Failed } or { Origin: DayOrigin.ImportedScreening }
                    ? null
                    : Birds(row.Day.DetectorBirds)
        },
        { "screened_birds", row => Birds(row.Day.ScreenedBirds) },
        { "season", row => row.Season },
        { "scans_lost", row => row.Day.LostScans },
        { "draw", row => row.Draw },
        { "outcome", row => row.Review?.Outcome.Word() },
        { "searched_for_missed", row => row.Review is null ? null : !row.Review.IsImported },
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
    };

    private static readonly CsvTable<SurveySum> Sums = new()
    {
        { "stations", sum => string.Join(" ", sum.Stations) },
        { "seasons", sum => string.Join(" ", sum.Seasons) },
        { "estimate", sum => Birds(sum.Estimate) },
        { "lower", sum => Birds(sum.Lower) },
        { "upper", sum => Birds(sum.Upper) },
        { "confidence", sum => sum.Confidence },
        { "surveys", sum => sum.Surveys },
        { "confirmed_birds", sum => Birds(sum.ConfirmedBirds) },
        { "detector_birds", sum => Birds(sum.DetectorBirds) },
        { "provisional", sum => sum.Provisional },
    };

    private static readonly CsvTable<(SurveyTotal Total, Subtotal Part)> Subtotals = new()
    {
        { "station", row => row.Total.Station },
        { "season", row => row.Total.Season },
        { "first_date", row => row.Part.FirstDate },
        { "last_date", row => row.Part.LastDate },
        { "estimate", row => Birds(row.Part.Estimate) },
        { "lower", row => Birds(row.Part.Lower) },
        { "upper", row => Birds(row.Part.Upper) },
        { "confidence", row => row.Total.Confidence },
        { "days_processed", row => row.Part.DaysProcessed },
        { "days_screened", row => row.Part.DaysScreened },
        { "days_outside", row => row.Part.DaysOutside },
        { "confirmed_birds", row => Birds(row.Part.ConfirmedBirds) },
        { "detector_birds", row => Birds(row.Part.DetectorBirds) },
        { "provisional", row => row.Total.Provisional },
    };

    public void Write(ExportKind kind, Selection selection, TextWriter output)
    {
        database.Read(selection.RequireKnown);
        switch (kind)
        {
            case ExportKind.Totals:
                Totals.Write(output, ledger.Totals(selection));
                break;
            case ExportKind.Days:
                BySurvey(Days, DayRow.Of);
                break;
            case ExportKind.Tracks:
                BySurvey(TrackRow.Table, (db, survey) => TrackRow.Of(db, survey, window));
                break;
            case ExportKind.Draws:
                BySurvey(DrawRow.Table, DrawRow.Of);
                break;
            case ExportKind.Months or ExportKind.Weeks:
                BySurvey(Subtotals, (db, survey) =>
                    Enumerable
                        .Repeat(ledger.Total(db, survey), int.MaxValue)
                        .Zip(
                            reports.Subtotals(
                                SurveyState.Load(db, survey),
                                kind == ExportKind.Months ? SurveyReports.MonthOf : SurveyReports.WeekOf
                            )
                        )
                );
                break;
            case ExportKind.Sums:
                Sums.Write(output, reports.Sums(selection));
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(kind));
        }

        // One survey at a time, so that memory stays flat, and in one transaction, so that the rows agree.
        void BySurvey<TRow>(CsvTable<TRow> table, Func<RoostContext, Survey, IEnumerable<TRow>> rowsOf) =>
            database.Read(db =>
            {
                table.Write(output, selection.From(db).SelectMany(survey => rowsOf(db, survey)));
                return true;
            });
    }

    internal static double? Birds(double? birds) => birds is null ? null : Math.Round(birds.Value, 2);
}

/// <param name="Review">The latest.</param>
internal sealed record DayRow(string Season, Day Day, int? Draw, DayReview? Review)
{
    public static IEnumerable<DayRow> Of(RoostContext db, Survey survey)
    {
        var days = db.Days.Where(day => day.SurveyId == survey.Id);
        var draws = db
            .Draws.Where(draw => draw.SurveyId == survey.Id)
            .Select(draw => new { draw.DayId, draw.Number })
            .ToDictionary(draw => draw.DayId, draw => (int?)draw.Number);
        var reviews = db
            .Reviews.Where(review => days.Any(day => day.Id == review.DayId))
            .OrderBy(review => review.Id)
            .ToLookup(review => review.DayId);
        return days.OrderBy(day => day.Date)
            .ToList()
            .Select(day => new DayRow(survey.Season, day, draws.GetValueOrDefault(day.Id), reviews[day.Id].LastOrDefault()));
    }
}
