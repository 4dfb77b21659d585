using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Queries;

/// <summary>Gives each survey's total, by this process's settings and clock.</summary>
internal sealed class SurveyTotals(Ledger ledger, MeasurementSettings settings, SurveyConfig config, TimeProvider clock)
{
    /// <summary>By station, then by time.</summary>
    public List<SurveyTotal> All(Selection? selection = null) => ledger.Read(db => All(db, selection));

    /// <param name="otherConfig">A total is provisional while the config differs from what is in force. This stands for it.</param>
    public List<SurveyTotal> All(RoostContext db, Selection? selection = null, SurveyConfig? otherConfig = null)
    {
        var unapplied = new UnappliedSettings(otherConfig ?? config, ledger.Rules(db));
        return (selection ?? new()).From(db).ConvertAll(survey => Of(db, survey, unapplied));
    }

    /// <exception cref="ReviewException">The selection names a station or a season that is not stored.</exception>
    public Selection RequireKnown(Selection selection) => ledger.Read(selection.RequireKnown);

    public SurveyTotal Of(RoostContext db, Survey survey) => Of(db, survey, new UnappliedSettings(config, ledger.Rules(db)));

    private SurveyTotal Of(RoostContext db, Survey survey, UnappliedSettings unapplied)
    {
        var summary = SurveySummary.Stored(survey) ?? SurveySummary.Of(SurveyState.Load(db, survey));
        return new TotalMaker(summary, survey, settings, clock.TodayAt(survey.Station)).Total(unapplied.Of(survey));
    }
}
