using Roostcount.Findings.Drawing;
using Roostcount.Findings.Timing;

namespace Roostcount.Findings.Figures;

/// <summary>Which days of each season were screened, and which are missing.</summary>
internal static class EffortFigure
{
    public const int MostSeasons = 50;

    private const double RowHeight = 15;
    private const double Top = 40;
    private const double Left = 130;
    private const double Right = Figure.FullWidth - 66;

    public static Figure Of(string name, IReadOnlyList<SeasonTiming> seasons)
    {
        var sketch = new Sketch();
        var first = seasons.Min(season => OnOneCalendar(season, season.Total.FirstDate));
        var days = Axis.Dates(first, seasons.Max(season => OnOneCalendar(season, season.Total.LastDate)).AddDays(1), 12);
        double X(double day) => Left + days.ShareOf(day) * (Right - Left);

        foreach (var (at, label) in days.Ticks)
        {
            sketch.Text(X(at), Top - 7, label, Ink.Quiet, Anchor.Middle, Sketch.SmallText);
            sketch.Line([(X(at), Top - 4), (X(at), Top)], Ink.Quiet, 0.75);
        }

        foreach (var (row, season) in seasons.Index())
        {
            var top = Top + row * RowHeight;
            sketch.Text(Left - 6, top + 11, $"{season.Total.Station} {season.Total.Season}", anchor: Anchor.End, size: Sketch.SmallText);
            sketch.Text(
                Right + 6,
                top + 11,
                season.Total.Provisional ? "provisional" : "final",
                season.Total.Provisional ? Ink.Second : Ink.Quiet,
                size: Sketch.SmallText
            );
            var start = OnOneCalendar(season, season.Total.FirstDate).DayNumber;
            var states = season.Curve.Select(point => point.State).ToList();
            foreach (var day in Enumerable.Range(0, states.Count).Where(day => day == 0 || states[day] != states[day - 1]))
            {
                Mark(
                    sketch,
                    states[day],
                    X(start + day),
                    X(start + day + states.Skip(day).TakeWhile(state => state == states[day]).Count()),
                    top
                );
            }
        }

        foreach (
            var (index, (state, text)) in new[]
            {
                (CurvePoint.Screened, "screened"),
                (CurvePoint.Counted, "counted only"),
                (CurvePoint.Unknown, "unknown"),
            }.Index()
        )
        {
            Mark(sketch, state, Left + 100 * index, Left + 100 * index + 10, 2);
            sketch.Text(Left + 100 * index + 15, 13, text, size: Sketch.SmallText);
        }

        return new(
            name,
            "What was screened and what is missing",
            "Each season's days. A total holds no birds of the unknown ones.",
            Top + seasons.Count * RowHeight + 6,
            sketch
        );
    }

    private static DateOnly OnOneCalendar(SeasonTiming season, DateOnly date) =>
        date.AddYears(2000 - season.Total.FirstDate.Year);

    /// <summary>The kinds differ in height as well as in colour.</summary>
    private static void Mark(Sketch sketch, string state, double left, double right, double top)
    {
        if (state != CurvePoint.ToCome)
        {
            var (inset, ink) = state switch
            {
                CurvePoint.Screened => (1.5, Ink.Main),
                CurvePoint.Counted => (3.5, Ink.Faint),
                _ => (6.2, Ink.Second),
            };
            sketch.Box(left, top + inset, right, top + RowHeight - inset, ink);
        }
    }
}
