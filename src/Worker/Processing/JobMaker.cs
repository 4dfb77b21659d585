using Roostcount.Radar.Sources;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Worker.Processing;

/// <summary>Makes jobs of days: under the rules in force, and with this process's detector.</summary>
internal sealed class JobMaker(Ledger ledger, IDayCounting counting, SeasonCalendar calendar)
{
    /// <summary>Days of a season that is set aside get none.</summary>
    /// <param name="rules">Others than those in force, for jobs that are only to be looked at.</param>
    public List<DayJob> For(IReadOnlyList<StationDay> days, SourceSettings source, Occasion occasion, CountingRules? rules = null)
    {
        if (days.Count == 0)
        {
            return [];
        }

        // Written, so that a new database takes these rules, and not those of whichever worker stores the first day.
        var recipe = counting.RecipeFor(rules ?? ledger.Write((_, inForce) => inForce.Today));
        var surveys = ledger.Read(db => db.Surveys.ToLookup(survey => survey.Station));
        return
        [
            .. from day in days
            where SeasonMatching.SurveyHolding(surveys[day.Station], day.Date)?.Absence != Absence.SetAside
            select new DayJob(day, calendar.SeasonOf(day.Station, day.Date), source, recipe, occasion),
        ];
    }
}
