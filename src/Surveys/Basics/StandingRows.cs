using Microsoft.EntityFrameworkCore;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Basics;

/// <summary>Nothing is deleted, so queries have to pass over what no longer counts.</summary>
internal static class StandingRows
{
    /// <summary>The rows that have not been withdrawn.</summary>
    public static IQueryable<T> Standing<T>(this IQueryable<T> rows, RoostContext db, Withdrawable kind)
        where T : class =>
        rows.Where(row => !db.Withdrawals.Any(one => one.Kind == kind && one.TargetId == EF.Property<int>(row, "Id")));

    public static IQueryable<Day> DaysOf(this RoostContext db, Survey survey) =>
        db.Days.Where(day => day.SurveyId == survey.Id && !day.IsHidden);

    /// <summary>The days of every survey that is in the totals.</summary>
    public static IQueryable<Day> DaysInTotals(this RoostContext db) =>
        db.Days.Where(day => !day.IsHidden && db.Surveys.Any(survey => survey.Id == day.SurveyId && survey.Absence == null));

    /// <summary>The station's other surveys, nearest in time first.</summary>
    public static List<Survey> SurveysNearest(this RoostContext db, Survey survey, int most) =>
        [
            .. db
                .Surveys.Where(other => other.Station == survey.Station && other.Id != survey.Id && other.Absence == null)
                .AsEnumerable()
                .OrderBy(other => Math.Abs(other.FirstDate.DayNumber - survey.FirstDate.DayNumber))
                .ThenBy(other => other.FirstDate)
                .Take(most),
        ];
}
