namespace Roostcount.Radar.Stations;

/// <summary>When stations made no scans, as far as that is known. Most opened in the 1990s, at dates that are not listed here.</summary>
internal static class StationYears
{
    private static readonly (string Station, DateOnly First, DateOnly Last, string Why)[] Silences =
    [
        (
            "KLIX",
            new(2023, 12, 1),
            DateOnly.MaxValue,
            "KLIX closed in November 2023. KHDC replaced it in March 2024, 60 km to the west: use that."
        ),
        (
            "KHDC",
            DateOnly.MinValue,
            new(2024, 2, 29),
            "KHDC opened in March 2024. It replaced KLIX, which ran until November 2023: use that."
        ),
        (
            "KLGX",
            DateOnly.MinValue,
            new(2011, 7, 31),
            "KLGX made its first scans in August 2011. KATX and KRTX are its neighbours."
        ),
    ];

    /// <summary>As in "from 2011" or "to 2023"; null where neither end is known.</summary>
    public static string? YearsOf(string station) =>
        Array.Find(Silences, silence => silence.Station == station) switch
        {
            { Station: null } => null,
            var silence when silence.First == DateOnly.MinValue => $"from {silence.Last.AddDays(1).Year}",
            var silence => $"to {silence.First.AddDays(-1).Year}",
        };

    /// <summary>Null unless the station is known to have no scans of that date.</summary>
    public static string? WhySilent(string station, DateOnly date) =>
        Array.Find(Silences, silence => silence.Station == station && silence.First <= date && date <= silence.Last).Why;
}
