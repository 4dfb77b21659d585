using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Days;

namespace Roostcount.Surveys.Totals;

/// <summary>The days whose imported screening a sample is checking.</summary>
internal sealed record SearchedDays(double ImportedBirds, Estimate Estimate)
{
    /// <summary>Null if the survey has none, or if its days with roosts cannot all be among them yet.</summary>
    /// <param name="isCounted">Whether a day's birds are in the estimate.</param>
    public static SearchedDays? Of(DayFacts?[] days, ISample measured, Predicate<int> isCounted)
    {
        var units = Enumerable
            .Range(0, days.Length)
            .Where(unit => days[unit]?.Model == ImportEvidence.SearchedModel && isCounted(unit))
            .ToHashSet();
        return units.Count == 0 || days.Any(day => day?.HoldsUpSearch == true)
            ? null
            : new(units.Sum(unit => days[unit]!.DetectorBirds), measured.Estimate(units.Contains));
    }

    public MissedBirds Missed(double confidence)
    {
        var interval = Estimate.IntervalAt(confidence);
        return new(
            ImportedBirds,
            Estimate.Total - ImportedBirds,
            interval?.Lower - ImportedBirds,
            interval?.Upper - ImportedBirds
        );
    }
}
