namespace Roostcount.Surveys.Seasons;

/// <summary>The months and weeks that a season is divided into, each named by its first date.</summary>
internal static class Periods
{
    private const int DaysInWeek = 7;

    public static DateOnly MonthOf(DateOnly date) => date.AddDays(1 - date.Day);

    /// <summary>Weeks start on Monday.</summary>
    public static DateOnly WeekOf(DateOnly date)
    {
        var sinceMonday = (date.DayOfWeek - DayOfWeek.Monday + DaysInWeek) % DaysInWeek;
        return date.AddDays(-sinceMonday);
    }
}
