using System.Globalization;
using Roostcount.Measurement.Studies;
using Roostcount.Radar;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Studies;

/// <summary>What a person asks of a study that is planned, added or changed. What is left out is the default, or stays as it is.</summary>
/// <param name="Years">As in "2000-2020" or "2010,2015-2019". A season belongs to the year in which it starts.</param>
/// <param name="Days">The budget: how many days to screen in all.</param>
/// <param name="Hours">The budget as hours of screening, in place of days.</param>
/// <param name="Every">Only every so many mornings are counted.</param>
/// <param name="Season">The name of the season, where a year has several.</param>
internal sealed record StudyRequest(
    IReadOnlyList<string>? Stations = null,
    string? Years = null,
    int? Days = null,
    double? Hours = null,
    StudyAim? For = null,
    int? Every = null,
    string? Season = null
)
{
    private const int FirstYear = 1991;

    // With more, a roost could come and go between two counted mornings.
    private const int MostEvery = 14;

    private const int MostDays = 1_000_000;

    /// <summary>The ids as the table spells them.</summary>
    public List<string> StationIds()
    {
        var typed = (Stations ?? []).SelectMany(ids => (ids ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries));
        try
        {
            return [.. typed.Select(id => StationTable.Get(id).Id).Distinct()];
        }
        catch (RadarException error)
        {
            throw new ReviewException(Refusal.Invalid, error.Message);
        }
    }

    public List<int> YearList(int thisYear) =>
        [
            .. (Years ?? "")
                .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .SelectMany(span => YearsIn(span, thisYear))
                .Distinct()
                .Order(),
        ];

    public int EveryOrOne()
    {
        Require.That(Every is null or (>= 1 and <= MostEvery), $"Only every 1 to {MostEvery} mornings can be counted, and not every {Every}.");
        return Every ?? 1;
    }

    /// <summary>Null if neither days nor hours are given.</summary>
    public int? Budget(ScreeningPace pace)
    {
        Require.That(Days is null || Hours is null, "Give the budget as days or as hours, and not as both.");
        var days = Days ?? Hours * ScreeningPace.SecondsInHour / pace.SecondsPerDay;
        Require.That(days is null or (> 0 and <= MostDays), $"A budget is from 1 to {MostDays:N0} days.");
        return (int?)days;
    }

    private static IEnumerable<int> YearsIn(string span, int thisYear)
    {
        var ends = Array.ConvertAll(span.Split(['-', '–', ':'], StringSplitOptions.TrimEntries), end =>
            int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var year) ? year : -1
        );
        Require.That(ends.Length <= 2 && !ends.Contains(-1), $"'{span}' is no year or span of years. Write it as 2019, or as 2000-2020.");
        Require.That(
            Array.TrueForAll(ends, year => year >= FirstYear && year <= thisYear + 1),
            $"The years {span} are outside the archive, which runs from {FirstYear} to today. Write each with four digits."
        );
        Require.That(ends[0] <= ends[^1], $"The years {span} run backwards. Swap them.");
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }
}
