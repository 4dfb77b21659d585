using Roostcount.Findings.Seasons;
using Roostcount.Findings.Trends;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Sensitivity;

/// <summary>Something that a radar gained at some time, and that may have put a step into its counts.</summary>
/// <param name="ShareOf">How much of a day's scans have it; null if that is not known.</param>
internal sealed record RadarChange(string Word, string Title, Func<Day, double?> ShareOf, string WhyUnknown)
{
    private const string NotRecorded = "were not recorded for every season. `roostcount run --redo` records them.";

    public static IReadOnlyList<RadarChange> All { get; } =
    [
        new("dual-polarisation", "dual polarisation", ScanTraits.DualPolShare, "The scans of 2011 to 2013 do not tell when it came. Import their scan lists, or count them with `roostcount run`."),
        new("dense-patterns", "denser scan patterns", day => day.Scans.Average(ScanTraits.IsDense), $"Scan patterns {NotRecorded}"),
        new("base-tilt", "a base tilt", day => day.Date.Year < ScanTraits.FirstYearOfBaseTilts ? 0 : day.Scans.Average(ScanTraits.HasBaseTilt), $"Base tilts {NotRecorded}"),
    ];

    /// <summary>The counted days on which it is known whether the radar had it.</summary>
    public List<RadarDay> DaysOf(CheckedSeason season) =>
        [
            .. from day in season.Days.Select(day => day.Day)
            let share = ShareOf(day)
            where day.Status == DayStatus.Done && share is not null
            select new RadarDay(day.Date, share.Value, day.ScreenedBirds ?? day.DetectorBirds),
        ];
}

/// <param name="Share">Of its scans, those that have a change.</param>
internal readonly record struct RadarDay(DateOnly Date, double Share, double Birds)
{
    /// <summary>The share of a season's birds that were counted with the change; null if no day tells.</summary>
    public static double? ShareOf(List<RadarDay> days) => days.Count == 0 ? null : days.Sum(day => day.Share * (day.Birds + 1)) / days.Sum(day => day.Birds + 1);

    /// <summary>The date that best parts the days without the change from those with it; null if none does.</summary>
    public static DateOnly? DateOf(IEnumerable<RadarDay> days)
    {
        var (balance, lowest) = (0.0, 0.0);
        DateOnly? date = null;
        foreach (var day in days.OrderBy(day => day.Date))
        {
            (lowest, date) = balance < lowest ? (balance, day.Date) : (lowest, date);
            balance += day.Share - 0.5;
        }

        return balance > lowest ? date : null;
    }
}
