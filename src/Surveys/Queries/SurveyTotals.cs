using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.StudyParts;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Queries;

/// <summary>Gives each survey's total, by this process's settings and clock.</summary>
internal sealed class SurveyTotals(Ledger ledger, MeasurementSettings settings, SurveyConfig config, TimeProvider clock)
{
    /// <summary>By station, then by time.</summary>
    public List<SurveyTotal> All(Selection? selection = null) => ledger.Read(db => All(db, selection));

    /// <param name="otherConfig">A total is provisional while the config differs from what is in force. This stands for it.</param>
    public List<SurveyTotal> All(RoostContext db, Selection? selection = null, SurveyConfig? otherConfig = null) =>
        (selection ?? new()).From(db).ConvertAll(Reader(db, selection?.Study, otherConfig).Invoke);

    /// <summary>The totals that a change to those seasons can move. In a study that may be any, since a year's parts share its total.</summary>
    public List<SurveyTotal> MovedBy(RoostContext db, Selection selection) => All(db, db.Studies.Any() ? null : selection);

    /// <inheritdoc cref="MovedBy(RoostContext, Selection)"/>
    public List<SurveyTotal> MovedBy(Selection selection) => ledger.Read(db => MovedBy(db, selection));

    /// <exception cref="ReviewException">The selection names a station or a season that is not stored.</exception>
    public Selection RequireKnown(Selection selection) => ledger.Read(selection.RequireKnown);

    public SurveyTotal Of(RoostContext db, Survey survey) => Reader(db)(survey);

    /// <summary>Gives any survey's total, and reads each year of a study only once. Use it only while no evidence is added.</summary>
    /// <param name="study">The name of a study, to show its surveys as its parts.</param>
    public Func<Survey, SurveyTotal> Reader(RoostContext db, string? study = null, SurveyConfig? otherConfig = null) =>
        ReaderIn(db, study is null ? null : new(db, StudyMember.StudyNamed(db, study)), otherConfig);

    /// <inheritdoc cref="Reader"/>
    public Func<Survey, SurveyTotal> ReaderIn(RoostContext db, StudyReader? study, SurveyConfig? otherConfig = null)
    {
        var unapplied = new UnappliedSettings(otherConfig ?? config, ledger.Rules(db));
        Dictionary<int, StudyReader> holders = [];
        return survey =>
        {
            var summary = SurveySummary.Of(db, survey);
            StudyShare? share = null;
            if ((study ?? HolderOf(summary)) is { } reader)
            {
                (summary, share) = reader.ShareOf(survey, summary, asPart: study is not null || summary.IsPartOfStudy);
            }

            return new TotalMaker(summary, survey, settings, clock.TodayAt(survey.Station)) { Study = share }.Total(unapplied.Of(survey));
        };

        StudyReader? HolderOf(SurveySummary summary) =>
            summary.StudyId is { } id ? holders.GetValueOrDefault(id) ?? (holders[id] = new(db, db.Studies.Find(id)!)) : null;
    }
}
