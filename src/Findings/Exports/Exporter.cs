using Roostcount.Findings;
using Roostcount.Findings.Exports;
using Roostcount.Findings.Seasons;
using Roostcount.Findings.Sites;
using Roostcount.Findings.Timing;
using Roostcount.Findings.Trends;
using Roostcount.Radar.Sun;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Sites;

namespace Roostcount.Review.Exports;

/// <summary>The CSV files described in docs/formats.md.</summary>
public sealed partial class Exporter
{
    private readonly Ledger _ledger;
    private readonly SurveyTotals _totals;
    private readonly SurveyReports _reports;
    private readonly FindingsDesk _findings;
    private readonly RoostDesk _roosts;
    private readonly ChecksDesk _checks;
    private readonly ScanWindow _window;

    internal Exporter(Ledger ledger, SurveyTotals totals, SurveyReports reports, FindingsDesk findings, RoostDesk roosts, ChecksDesk checks, ScanWindow window)
    {
        _ledger = ledger;
        _totals = totals;
        _reports = reports;
        _findings = findings;
        _roosts = roosts;
        _checks = checks;
        _window = window;
    }

    public void Write(ExportKind kind, Selection selection, TextWriter output) => Write(kind, selection, output, _ => { });

    /// <param name="say">Gets each line on why cells are empty, and each warning. They are in the table too.</param>
    /// <param name="site">For roosts: the name or id of the only site that is wanted.</param>
    internal void Write(ExportKind kind, Selection selection, TextWriter output, Action<string> say, string? site = null)
    {
        _ledger.Read(selection.RequireKnown);
        var wording = _ledger.Wording();
        switch (kind)
        {
            case ExportKind.Totals:
                TotalTables.Totals.In(wording).Write(output, _totals.All(selection).Select(_checks.Wider().Of));
                break;
            case ExportKind.Days:
                BySurvey(DayRow.Table, (db, survey) => DayRow.Of(db, SurveyState.Load(db, survey, selection.Study)));
                break;
            case ExportKind.Tracks:
                BySurvey(TrackRow.Table, (db, survey) =>
                    TrackRow.Of(db, survey, RulesInForce.Load(db, _ledger.Rules(db).Today with { Window = _window }))
                );
                break;
            case ExportKind.Draws:
                BySurvey(DrawRow.Table, (db, survey) => DrawRow.Of(SurveyState.Load(db, survey, selection.Study)));
                break;
            case ExportKind.Months or ExportKind.Weeks:
                Rows(TotalTables.Subtotals, db => Parts(db, selection, kind == ExportKind.Months ? Periods.MonthOf : Periods.WeekOf));
                break;
            case ExportKind.Sums:
                TotalTables.Sums.In(wording).Write(output, _findings.Overlaps(selection).Sums);
                break;
            case ExportKind.Overlaps:
                var overlaps = _findings.Overlaps(selection);
                FindingTables.Overlaps.In(wording).Write(output, overlaps.Sites);
                say(overlaps.Summary);
                break;
            case ExportKind.Sites:
                FindingTables.Sites.In(wording).Write(output, Sites(selection, say));
                break;
            case ExportKind.Roosts:
                var only = site is null ? null : _roosts.Find(site);
                Rows(RoostRow.Table, db => _roosts.NightsOf(db, selection, OwnedSites.Load(db)).SelectMany(nights => RoostRow.Of(nights, selection, only)));
                break;
            case ExportKind.Study:
                var answers = _findings.Answers(selection);
                var wider = _checks.Wider();
                var years = answers.SelectMany(answer => StudyRow.Of(answer, _findings.CountedOnce(answer), wider)).ToList();
                StudyRow.Table.In(wording).Write(output, Noted(years, row => ($"{row.Year.Study} {row.Year.Season}", row.Note), say));
                answers.SelectMany(answer => answer.Status.Reasons).ToList().ForEach(say);
                break;
            case ExportKind.Timing when selection.Study is not null:
                var timed = _findings.Answer(selection);
                FindingTables.Timing.In(wording).Write(output, NotedTiming(timed.Timing).Dates(timed.Passages));
                break;
            case ExportKind.Timing:
                FindingTables.Timing.In(wording).Write(output, NotedTiming(_findings.Timing(selection)).Dates());
                break;
            case ExportKind.Curve:
                IEnumerable<ITiming> curves = selection.Study is null ? _findings.Timing(selection) : _findings.Answer(selection).Timing;
                FindingTables.Curve.In(wording).Write(output, NotedTiming(curves).Points());
                break;
            case ExportKind.Trends:
                FindingTables.Trends.In(wording).Write(
                    output,
                    Noted(
                        WidenedTrends(selection),
                        trend => (trend.Study ?? string.Join(" ", trend.Stations), Notes.Join([trend.Note, .. trend.Warnings])),
                        say
                    )
                );
                break;
            case ExportKind.Reviews:
                BySurvey(ReviewRow.Table, (db, survey) => ReviewRow.Of(db, survey, _ledger.Rules(db).For(survey)));
                break;
            case ExportKind.Agreement:
                var agreement = _checks.Agreement(selection);
                CheckTables.Agreement.In(wording).Write(output, agreement.Figures());
                Noted([.. agreement.Rows], row => (row.Measure, row.Note), say);
                break;
            case ExportKind.Detector:
                var records = _checks.Detector(selection);
                CheckTables.Detector.In(wording).Write(output, records.Figures());
                Noted(records, record => (record.Name, Notes.Join(record.NoteOn(record.Figures[0]), record.Advice)), say);
                break;
            case ExportKind.Sensitivity:
                var sensitivity = _checks.Sensitivity(selection);
                CheckTables.Sensitivity.In(wording).Write(output, sensitivity.Rows);
                Noted(sensitivity.Overall, row => (row.Step?.Word ?? row.Variant.Word, row.Note), say);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(kind));
        }

        List<ITiming> NotedTiming(IEnumerable<ITiming> seasons) =>
            Noted<ITiming>([.. seasons], one => ($"{one.Season.Name} {one.Season.Season}", one.Note), say);

        void BySurvey<TRow>(CsvTable<TRow> table, Func<RoostContext, Survey, IEnumerable<TRow>> rowsOf) =>
            Rows(table, db => selection.From(db).SelectMany(survey => rowsOf(db, survey)));

        // One survey at a time, so that memory stays flat, and in one transaction, so that the rows agree.
        void Rows<TRow>(CsvTable<TRow> table, Func<RoostContext, IEnumerable<TRow>> rowsOf) =>
            _ledger.Read(db =>
            {
                table.In(wording).Write(output, rowsOf(db));
                return true;
            });
    }

    internal void WriteSitesAsGeoJson(Selection selection, TextWriter output, Action<string> say) =>
        FindingTables.WriteGeoJson(output, Sites(selection, say), _ledger.Wording());

    /// <summary>Says each note once, with whom it concerns.</summary>
    private static List<T> Noted<T>(List<T> rows, Func<T, (string Whose, string? Note)> noteOf, Action<string> say)
    {
        foreach (
            var note in rows.Select(noteOf)
                .Distinct()
                .Where(one => one.Note is not null)
                .GroupBy(one => one.Note, one => one.Whose)
        )
        {
            say($"{Vocabulary.Some([.. note])}: {note.Key}");
        }

        return rows;
    }

    private List<Trend> WidenedTrends(Selection selection)
    {
        var (wider, totals) = (_checks.Wider(), _totals.All(selection));
        return _findings.Trends(selection).ConvertAll(trend => wider.Of(trend, totals));
    }

    private List<SiteTotal> Sites(Selection selection, Action<string> say) =>
        Noted(_findings.Sites(selection), site => ($"{site.Station} {site.Season}", site.Note), say);

    private IEnumerable<(SurveyTotal, Subtotal)> Parts(RoostContext db, Selection selection, Func<DateOnly, DateOnly> periodOf) =>
        SeasonFacts.Load(db, _totals, selection)
            .SelectMany(season => _reports.Subtotals(season.State, season.Total, periodOf), (season, part) => (season.Total, part));
}
