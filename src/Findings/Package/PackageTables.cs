using Roostcount.Findings.Exports;
using Roostcount.Findings.Studies;
using Roostcount.Measurement.Checks;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Findings.Package;

/// <summary>The tables that a deposit has besides those of the report.</summary>
/// <param name="answer">That of the selection's study, if it names one.</param>
internal sealed class PackageTables(Ledger ledger, SurveyTotals totals, Selection selection, StudyAnswer? answer)
{
    public static readonly CsvTable<(SurveyTotal Total, int Number, double Birds)> Replicate = new()
    {
        { "station", row => row.Total.Station },
        { "season", row => row.Total.Season },
        { "replicate", row => row.Number },
        { "birds", row => Cells.Birds(row.Birds) },
    };

    public IEnumerable<(string Name, Action<TextWriter> Write)> All =>
        [
            ("draws.csv", Rows(SampleRow.Table, db => DrawsOf(db).SelectMany(SampleRow.Of))),
            ("replicates.csv", Rows(Replicate, db => totals.All(db, selection).Where(total => total.Lower is not null).SelectMany(ReplicatesOf))),
            ("reviews.csv", BySurvey(ReviewRow.Table, (db, survey) => ReviewRow.Of(db, survey, ledger.Rules(db).For(survey)))),
            ("days.csv", BySurvey(DayRow.Table, (db, survey) => DayRow.Of(db, SurveyState.Load(db, survey, selection.Study)))),
            ("tracks.csv", BySurvey(TrackRow.Table, (db, survey) => TrackRow.Of(db, survey, ledger.Rules(db)).Where(row => row.Day.Labelling is not null))),
        ];

    /// <summary>A season's order is its own, so that they are independent, and the same in every deposit.</summary>
    private static IEnumerable<(SurveyTotal, int, double)> ReplicatesOf(SurveyTotal total)
    {
        var random = new Random((int)(int.MaxValue * Dice.Uniform($"replicates {total.Station} {total.Season}")));
        return Replicates.Of(total.Parts, random).Select((birds, index) => (total, index + 1, birds));
    }

    /// <summary>A study's part is a share of its year's total, so the other parts of that year come too.</summary>
    private IEnumerable<SeasonDraws> DrawsOf(RoostContext db)
    {
        var totalOf = totals.Reader(db, selection.Study);
        var cells = answer?.Table.Cells.Where(cell => cell.Member.Survey is not null).ToDictionary(cell => cell.Member.Survey!.Id);
        List<(Study Study, int Year, int Survey)> parts = [];
        foreach (var survey in selection.From(db))
        {
            var state = SurveyState.Load(db, survey, selection.Study);
            parts.AddRange(state.Part is { } part ? [(part.Progress.Study, part.Row.Year, survey.Id)] : []);
            yield return new(state, totalOf(survey), IsReported: true, cells?.GetValueOrDefault(survey.Id));
        }

        var others =
            from year in parts.GroupBy(part => (part.Study.Id, part.Year))
            let study = year.First().Study
            let asPart = totals.Reader(db, study.Name)
            from member in StudyMember.Of(db, study, year.Key.Year)
            where member.Survey is not null && year.All(part => part.Survey != member.Survey.Id)
            select new SeasonDraws(SurveyState.Load(db, member.Survey!, study.Name), asPart(member.Survey!), IsReported: false, null);
        foreach (var draws in others)
        {
            yield return draws;
        }
    }

    private Action<TextWriter> BySurvey<TRow>(CsvTable<TRow> table, Func<RoostContext, Survey, IEnumerable<TRow>> rowsOf) =>
        Rows(table, db => selection.From(db).SelectMany(survey => rowsOf(db, survey)));

    private Action<TextWriter> Rows<TRow>(CsvTable<TRow> table, Func<RoostContext, IEnumerable<TRow>> rowsOf) =>
        output => ledger.Read(db =>
        {
            table.Write(output, rowsOf(db));
            return true;
        });
}
