using Roostcount.Findings.Drawing;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Findings;

namespace Roostcount.Findings.Figures;

/// <summary>Totals and middle dates over the years, each with its fitted line.</summary>
internal static class TrendFigure
{
    private const string Marks = "Bars are each season's own interval, and open circles are provisional. ";

    /// <summary>Any year that is not a leap year turns a day of the year into a date.</summary>
    public static readonly int NewYear = new DateOnly(2001, 1, 1).DayNumber;

    public static Figure OfTotals(string name, IReadOnlyList<Trend> trends, double width = Figure.FullWidth) =>
        Of(
            name,
            "Trend in bird-days",
            (
                trends is [{ Study: not null }]
                    ? "Each year's index: the bird-days of all the stations, with missing station-years and days filled in"
                    : "Each season's bird-days, with unknown days filled in from their neighbours"
            )
                + $", on a logarithmic scale. {Marks}"
                + "The line is the log-linear trend. Its interval also holds the scatter between years.",
            trends,
            width,
            new(
                "Bird-days",
                season => new Observation(season.Year, season.Birds, new(Math.Max(season.FilledLower, 1e-3), season.FilledUpper)).Logged(),
                Axis.Logarithmic,
                trend => trend.PercentPerYear,
                Rate.LogOf,
                "% a year"
            )
        );

    public static Figure OfMiddleDates(string name, IReadOnlyList<Trend> trends, double width = Figure.FullWidth) =>
        Of(
            name,
            "Trend in the middle date",
            $"The date by which half of each season's bird-days had passed, with unknown days filled in. {Marks}"
                + "The line's interval also holds the scatter between years.",
            trends,
            width,
            new(
                "Middle date",
                season =>
                    new(season.Year, NewYear + season.Middle, new(NewYear + season.MiddleLower, NewYear + season.MiddleUpper)),
                (low, high) => Axis.Dates(DateOnly.FromDayNumber((int)low - 4), DateOnly.FromDayNumber((int)high + 5), 6),
                trend => trend.DaysPerDecade,
                days => days / 10,
                " days a decade"
            )
            {
                Has = season => season.Middle > 0,
            }
        );

    /// <summary>As in "−3.1% a year (−9.0 to +3.2)".</summary>
    public static string Describe(Rate rate, string unit) =>
        $"{Signed(rate.Estimate)}{unit} ({Signed(rate.Lower)} to {Signed(rate.Upper)})";

    public static string Signed(double value) => Math.Abs(value) < 99.5 ? $"{value:+0.0;−0.0;0.0}" : $"{value:+0;−0}";

    public static string NameOf(Trend trend) => trend.Study ?? (trend.Stations is [var only] ? only : $"All {trend.Stations.Count} stations");

    private static Figure Of(string name, string title, string caption, IReadOnlyList<Trend> trends, double width, Quantity quantity)
    {
        var sketch = new Sketch { Width = width };
        foreach (var (index, trend) in trends.Index())
        {
            Draw(sketch, new Panel(sketch, index, trends.Count), trend, quantity);
        }

        return new(name, title, caption, Panel.HeightOf(trends.Count, sketch), sketch) { Width = width };
    }

    private static void Draw(Sketch sketch, Panel panel, Trend trend, Quantity quantity)
    {
        var rate = quantity.RateOf(trend);
        var seasons = trend.Seasons.Where(season => season.Birds > 0 && quantity.Has(season)).ToList();
        panel.Head(NameOf(trend), rate is null ? "no trend can be given" : Describe(rate, quantity.RateUnit), trend.Provisional);
        if (seasons.Count == 0)
        {
            panel.Say("No season to show");
            return;
        }

        var points = seasons.ConvertAll(season => quantity.Of(season));
        var years = Axis.Years(trend.Seasons[0].Year, trend.Seasons[^1].Year, panel.MostTicks);
        var line = rate is null
            ? []
            : new[] { points[0].Year, points[^1].Year }.Select(year => (Year: year, Value: Fitted(year))).ToList();
        var values = points
            .SelectMany(point => new[] { point.Interval.Lower, point.Interval.Upper })
            .Concat(line.Select(end => end.Value))
            .ToList();
        panel.Frame(years, quantity.AxisOver(values.Min(), values.Max()), quantity.Name);
        if (rate is not null)
        {
            sketch.Line(line.Select(end => panel.At(end.Year, end.Value)), Ink.Text, 1.1);
        }

        foreach (var (season, point) in seasons.Zip(points))
        {
            var (x, y) = panel.At(point.Year, point.Value);
            sketch.Line([panel.At(point.Year, point.Interval.Lower), panel.At(point.Year, point.Interval.Upper)], Ink.Main, 1.2);
            sketch.Circle(
                x,
                y,
                3,
                Ink.Main,
                season.Provisional ? Ink.Paper : Ink.Main,
                $"{season.Season}: {season.Birds:N0} bird-days"
            );
        }

        double Fitted(double year) =>
            points.Average(point => point.Value) + quantity.PerYear(rate.Estimate) * (year - points.Average(point => point.Year));
    }

    private sealed record Quantity(
        string Name,
        Func<TrendSeason, Observation> Of,
        Func<double, double, Axis> AxisOver,
        Func<Trend, Rate?> RateOf,
        Func<double, double> PerYear,
        string RateUnit
    )
    {
        public Predicate<TrendSeason> Has { get; init; } = _ => true;
    }
}
