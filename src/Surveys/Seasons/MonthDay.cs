using System.Globalization;

namespace Roostcount.Surveys.Seasons;

/// <summary>A day of any year. February 29 stands for February's last day.</summary>
internal readonly record struct MonthDay(int Month, int Day)
{
    public static MonthDay? Parse(string text) =>
        DateOnly.TryParseExact($"2000-{text}", "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? new(date.Month, date.Day)
            : null;

    public DateOnly In(int year) => new(year, Month, Math.Min(Day, DateTime.DaysInMonth(year, Month)));

    public override string ToString() => $"{Month:00}-{Day:00}";
}
