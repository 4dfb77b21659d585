using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Keeping;

/// <summary>Keeps <see cref="Survey.Absence"/>, which says why a survey is left out of the totals.</summary>
internal static class SurveyAbsence
{
    /// <summary>Call it when a survey has gained or lost days, or was set aside or brought back.</summary>
    public static void Refresh(RoostContext db, Survey survey)
    {
        db.SaveChanges();
        survey.Summary = null;
        survey.Absence = Of(db, survey);
    }

    private static Absence? Of(RoostContext db, Survey survey)
    {
        if (survey.Absence == Absence.Merged)
        {
            return Absence.Merged;
        }

        if (db.SetAsides.Standing(db, Withdrawable.SetAside).Any(ruling => ruling.SurveyId == survey.Id))
        {
            return Absence.SetAside;
        }

        return db.DaysOf(survey).Any() ? null : Absence.Emptied;
    }
}
