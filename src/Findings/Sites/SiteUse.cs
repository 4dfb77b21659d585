using MathNet.Numerics.Statistics;

namespace Roostcount.Findings.Sites;

/// <summary>What a site's mornings of one season show. It rests on the detector's guess wherever a morning is not screened.</summary>
/// <param name="DaysKnown">The mornings on which it was in use or absent.</param>
/// <param name="TypicalBirds">The median over the mornings with a roost.</param>
/// <param name="Largest">The morning with the most birds.</param>
/// <param name="PeakFirstDate">The first day of the week with the most birds per known morning.</param>
/// <param name="UsualMinutesFromSun">The median.</param>
/// <param name="UsualTime">The median, on the station's clock.</param>
internal sealed record SiteUse(
    int DaysInUse,
    int DaysKnown,
    double? TypicalBirds,
    SiteNight? Largest,
    DateOnly? PeakFirstDate,
    double? PeakBirds,
    double? UsualMinutesFromSun,
    TimeOnly? UsualTime
)
{
    private const int Week = 7;
    private const int LeastKnownInWeek = 4;

    /// <param name="nights">One for each date, in order.</param>
    public static SiteUse Of(List<SiteNight> nights)
    {
        var used = nights.FindAll(night => night.HasRoost);
        var counted = used.FindAll(night => night.Birds is not null);
        var peak = counted.Count == 0 ? null : Weeks(nights).MaxBy(week => week?.Birds);
        return new(
            used.Count,
            nights.Count(night => night.State != NightState.Unknown),
            counted.Count == 0 ? null : counted.Select(night => night.Birds).Median(),
            counted.MaxBy(night => night.Birds),
            peak?.First,
            peak?.Birds,
            used.Count == 0 ? null : Math.Round(used.Select(night => night.MinutesFromSun).Median(), 1),
            used.Count == 0 ? null : MedianTime(used)
        );
    }

    private static IEnumerable<(DateOnly First, double Birds)?> Weeks(List<SiteNight> nights) =>
        from first in Enumerable.Range(0, Math.Max(0, nights.Count - Week + 1))
        let known = nights[first..(first + Week)].FindAll(night => night.Birds is not null)
        where known.Count >= LeastKnownInWeek
        select ((DateOnly, double)?)(nights[first].Date, known.Average(night => night.Birds!.Value));

    /// <summary>Times go round at midnight, so each is taken as before or after the first.</summary>
    private static TimeOnly MedianTime(List<SiteNight> used)
    {
        var halfDayEarlier = used[0].LocalTime!.Value.AddHours(-TimeSpan.HoursPerDay / 2.0);
        var minutes = used.Select(night => (night.LocalTime!.Value - halfDayEarlier).TotalMinutes).Median();
        return halfDayEarlier.AddMinutes(minutes);
    }
}
