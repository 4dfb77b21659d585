using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;

namespace Roostcount.Surveys.Queries;

/// <param name="DaysCovered">How many days it covers now; null if it was withdrawn.</param>
internal sealed record ListedAcceptance(Acceptance Acceptance, int? DaysCovered);

/// <param name="Signature">Of whoever set it aside.</param>
internal sealed record SetAsideSurvey(Survey Survey, Signature Signature);

/// <summary>Lists the days that people have accepted, and the surveys that they have set aside.</summary>
internal sealed class RulingLists(Ledger ledger, SurveyTotals totals)
{
    /// <summary>Oldest first, with those that were withdrawn. The selection's seasons are not looked at.</summary>
    public List<ListedAcceptance> Acceptances(Selection selection) =>
        ledger.Read(db =>
        {
            var standing = db.Acceptances.Standing(db, Withdrawable.Acceptance).Select(one => one.Id).ToHashSet();
            var covered = totals.All(db).SelectMany(total => total.Acceptances).ToLookup(one => one.Id, one => one.Days);
            return db
                .Acceptances.OrderBy(one => one.Id)
                .AsEnumerable()
                .Where(one => selection.AllowsStation(one.Station))
                .Select(one => new ListedAcceptance(one, standing.Contains(one.Id) ? covered[one.Id].Sum() : null))
                .ToList();
        });

    public List<SetAsideSurvey> SetAsides() =>
        ledger.Read(db =>
        {
            var rulings =
                from ruling in db.SetAsides.Standing(db, Withdrawable.SetAside)
                join survey in db.Surveys on ruling.SurveyId equals survey.Id
                where survey.Absence == Absence.SetAside
                select new SetAsideSurvey(survey, ruling.Signature);
            return rulings.ToList();
        });
}
