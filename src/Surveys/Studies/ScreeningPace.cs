using Roostcount.Radar.Sun;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Studies;

/// <summary>How long a day takes to screen.</summary>
/// <param name="TimedReviews">How many of the lab's own reviews that rests on; 0 if it is the published pace.</param>
internal sealed record ScreeningPace(double SecondsPerDay, int TimedReviews)
{
    public const double SecondsInHour = 3600;

    // The published screening of the Great Lakes took about so long a scan. A radar makes one about every so many minutes.
    private const double PublishedSecondsPerScan = 1.1;
    private const double MinutesPerScan = 5.5;

    // Fewer reviews say little, and older ones were made with less practice.
    private const int LeastTimed = 10;
    private const int MostTimed = 300;

    // No day can be judged faster, so a script's reviews cannot make a budget of hours endless.
    private const double LeastSecondsPerDay = 1;

    public double HoursFor(int days) => days * SecondsPerDay / SecondsInHour;

    public static ScreeningPace Load(RoostContext db, ScanWindow window)
    {
        var timed = db
            .Reviews.Where(review => review.SecondsActive != null && review.Outcome != ReviewOutcome.Later)
            .OrderByDescending(review => review.Id)
            .Select(review => review.SecondsActive!.Value)
            .Take(MostTimed)
            .ToList();
        var scans = (window.MinutesBefore + window.MinutesAfter) / Math.Max(MinutesPerScan, window.MinutesBetweenScans);
        return timed.Count >= LeastTimed
            ? new(Math.Max(LeastSecondsPerDay, timed.Average()), timed.Count)
            : new(Math.Max(LeastSecondsPerDay, PublishedSecondsPerScan * scans), 0);
    }
}
