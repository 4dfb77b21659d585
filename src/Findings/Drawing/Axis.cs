using Roostcount.Surveys.Seasons;

namespace Roostcount.Findings.Drawing;

/// <summary>The values from <paramref name="Low"/> to <paramref name="High"/>, and where they are marked.</summary>
internal sealed record Axis(double Low, double High, IReadOnlyList<(double At, string Label)> Ticks)
{
    public static Axis FromZero(double highest)
    {
        var step = Step(Math.Max(highest, 4) / 4);
        var steps = (int)Math.Max(1, Math.Ceiling(highest / step));
        return new(0, steps * step, [.. Enumerable.Range(0, steps + 1).Select(tick => (tick * step, Short(tick * step)))]);
    }

    /// <summary>From a round value that is at most <paramref name="lowest"/>, up to a round <paramref name="top"/>.</summary>
    public static Axis UpTo(double lowest, double top)
    {
        var below = FromZero(top - lowest);
        return new(top - below.High, top, [.. below.Ticks.Select(tick => (top - tick.At, Short(top - tick.At)))]);
    }

    /// <summary>From one whole step to another, around values that may be negative.</summary>
    public static Axis Stepped(double lowest, double highest, double step)
    {
        var first = (int)Math.Floor(lowest / step);
        var last = (int)Math.Floor(highest / step) + 1;
        return new(first * step, last * step, [.. Enumerable.Range(first, last - first + 1).Select(tick => (tick * step, Short(tick * step)))]);
    }

    /// <summary>For values that are given as natural logarithms.</summary>
    public static Axis Logarithmic(double low, double high)
    {
        var margin = Math.Max(0.08 * (high - low), (0.8 - (high - low)) / 2);
        low -= margin;
        high += margin;

        // The wider the range, the fewer marks in each power of ten.
        double[] factors = (high - low) switch
        {
            < 1.2 => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8],
            < 2.4 => [1, 1.5, 2, 3, 5, 7],
            < 4.5 => [1, 2, 5],
            _ => [1],
        };
        var ticks = Enumerable.Range(-2, 15).SelectMany(power => factors, (power, factor) => factor * Math.Pow(10, power));
        return new(
            low,
            high,
            [.. ticks.Select(tick => (At: Math.Log(tick), Short(tick))).Where(tick => tick.At >= low && tick.At <= high)]
        );
    }

    public static Axis Years(int first, int last, int most)
    {
        var step = (int)Step(Math.Max(1, (last - first + 1.0) / most));
        return new(
            first - 0.5,
            last + 0.5,
            [
                .. Enumerable
                    .Range(first, last - first + 1)
                    .Where(year => year % step == 0)
                    .Select(year => ((double)year, $"{year}")),
            ]
        );
    }

    /// <summary>For values that are given as day numbers.</summary>
    public static Axis Dates(DateOnly first, DateOnly last, int most)
    {
        var dates = Season.Between(first, last).ToList();
        Predicate<DateOnly>[] rules =
        [
            _ => true,
            date => date.Day % 5 == 0,
            date => date.Day is 1 or 11 or 21,
            date => date.Day is 1 or 15,
            date => date.Day == 1,
            date => date.Day == 1 && date.Month % 3 == 1,
            date => date.DayOfYear == 1,
        ];
        var marked = rules.Select(dates.FindAll).First(some => some.Count <= most);
        var isByMonth = marked.Count > 1 && marked.TrueForAll(date => date.Day == 1);
        return new(
            first.DayNumber,
            Math.Max(first.DayNumber + 1, last.DayNumber),
            marked.ConvertAll(date => ((double)date.DayNumber, isByMonth ? $"{date:MMM}" : $"{date:MMM d}"))
        );
    }

    /// <summary>As in 250k and 1.5M.</summary>
    public static string Short(double count) =>
        count >= 1e6 ? $"{count / 1e6:0.##}M"
        : count >= 1e3 ? $"{count / 1e3:0.##}k"
        : $"{count:0.##}";

    /// <summary>The least 1, 2 or 5 times a power of ten that is at least so large.</summary>
    public static double Step(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power
            * (least / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
    }

    public double ShareOf(double value) => (value - Low) / (High - Low);
}
