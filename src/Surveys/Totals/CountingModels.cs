using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Days;

namespace Roostcount.Surveys.Totals;

/// <summary>The detectors that a survey's birds rest on. Each draws its circles a little differently, and screening accepts them.</summary>
internal static class CountingModels
{
    public const string Effect = "A detector's circles decide how many birds a roost counts, screened or not";

    /// <summary>A screened roost keeps the circles that its reviewer was shown, though its day may have been counted again since.</summary>
    public static List<string> Of(RoostContext db, Survey survey, IEnumerable<DayFacts> days)
    {
        var counted = days.Where(day => day is { Origin: DayOrigin.Radar, Status: DayStatus.Done }).Select(day => day.Model).ToList();
        if (counted.Count == 0)
        {
            return [];
        }

        var bases =
            from day in db.DaysOf(survey)
            join review in db.Reviews on day.ReviewId equals review.Id
            where review.Birds > 0
            select review.Basis;
        return [.. counted.Concat(bases.AsEnumerable().Select(ShownTo)).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>The detector whose circles a reviewer was shown; null if they were imported.</summary>
    public static string? ShownTo(ReviewBasis? basis) => BasisCheck.WasOnImport(basis) ? null : basis?.Model;
}
