using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.Totals;

/// <summary>Shares a season's estimate among its months, and each month's among its weeks, so that what is shown adds up.</summary>
internal static class SeasonShares
{
    /// <summary>For each unit of the season, its share. Only sums over whole weeks or months mean anything.</summary>
    /// <param name="total">The season's estimate as it is shown, if it has one.</param>
    public static double[] Of(SurveyState state, ISample measured, double? total)
    {
        var shares = new double[state.Days.Length];
        var months = Parts(Enumerable.Range(0, shares.Length), Periods.MonthOf);
        foreach (var (month, birds) in months.Zip(Share(total ?? measured.Estimate().Total, months)))
        {
            var weeks = Parts(month.Units, Periods.WeekOf);
            foreach (var (week, share) in weeks.Zip(Share(birds, weeks)))
            {
                shares[week.Units[0]] = share;
            }
        }

        return shares;

        List<Part> Parts(IEnumerable<int> units, Func<DateOnly, DateOnly> periodOf) =>
            [
                .. from period in units.GroupBy(unit => periodOf(state.DateOf(unit)))
                let members = period.ToList()
                let estimate = measured.Estimate(unit => unit >= members[0] && unit <= members[^1])
                select new Part(members, estimate, Math.Max(0, estimate.Unlabelled - members.Count(measured.IsOutside))),
            ];
    }

    private static IEnumerable<double> Share(double whole, List<Part> parts) =>
        Apportioning.Share(whole, parts.ConvertAll(part => (part.Estimate, part.Unscreened)));

    /// <param name="Unscreened">Its days that are in the estimate and have no label.</param>
    private sealed record Part(List<int> Units, Estimate Estimate, int Unscreened);
}
