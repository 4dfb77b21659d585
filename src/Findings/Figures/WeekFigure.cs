using Roostcount.Findings.Drawing;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;

namespace Roostcount.Findings.Figures;

/// <summary>A season's bird-days in each week, for the home page.</summary>
internal static class WeekFigure
{
    private const double WidestWidth = 500;
    private const double Height = 250;
    private const int MostDates = 6;
    private const int MostDatesIfNarrow = 5;
    private const double DashWidth = 1.5;

    // The baseline of the row that says how many days each week lacks.
    private const double LackingRow = 12;

    // Each screened day is a tick, this far below the chart.
    private const double TickTop = 20;
    private const double TickBottom = 30;

    private static readonly Bounds Chart = new(Left: 46, Top: 25, Right: WidestWidth - 14, Bottom: Height - 38);

    public static Figure Of(SurveyDetail survey, double room = Figure.FullWidth)
    {
        var width = Math.Min(WidestWidth, room);
        var sketch = new Sketch();
        var panel = new Panel(sketch, Chart with { Right = Chart.Right - (WidestWidth - width) });
        var highest = survey.Weeks.Max(week => week.Upper ?? week.Estimate ?? week.DetectorBirds);
        var birdsAxis = Axis.FromZero(highest);
        panel.Frame(DatesAxis(survey, width < WidestWidth ? MostDatesIfNarrow : MostDates), birdsAxis);
        DrawLacking(sketch, panel, survey.Weeks);
        var hasDetector = survey.Total.DetectorBirds > 0;
        foreach (var week in survey.Weeks.Where(week => week.DaysProcessed > 0))
        {
            DrawWeek(sketch, panel, week);
            if (hasDetector)
            {
                DrawDetector(sketch, panel, week, birdsAxis.High);
            }
        }

        foreach (var day in survey.Days.Where(day => day is { ScreenedBirds: not null, Outcome: not ReviewOutcome.CannotJudge }))
        {
            var x = panel.At(day.Date.DayNumber + 0.5, 0).X;
            var title = $"{day.Date:MMM d}: {day.ScreenedBirds:N0} screened";
            sketch.Box(x - 1, Chart.Bottom + TickTop, x + 1, Chart.Bottom + TickBottom, Ink.Main, title);
        }

        var detector = hasDetector ? " Dashed: the detector (↑ if above the chart)." : "";
        var caption = $"Bars: the estimate and its interval.{detector} Ticks: screened days. Top: days that each week lacks.";
        return new("weeks", "The season by week", caption, Height, sketch) { Width = width };
    }

    private static Axis DatesAxis(SurveyDetail survey, int mostDates)
    {
        // The first week may be a single day, whose label would run into the next.
        var weeks = survey.Weeks.Skip(survey.Weeks.Count > 1 ? 1 : 0);
        var every = (int)Math.Ceiling((double)survey.Weeks.Count / mostDates);
        var marked = weeks.Where((_, index) => index % every == 0).Select(week => week.FirstDate);
        return new(
            survey.Total.FirstDate.DayNumber,
            survey.Total.LastDate.DayNumber + 1,
            [.. marked.Select(date => ((double)date.DayNumber, $"{date:MMM d}"))]
        );
    }

    /// <summary>Over each week, how many days it lacks. Without that, a short bar would read as few birds.</summary>
    private static void DrawLacking(Sketch sketch, Panel panel, IReadOnlyList<Subtotal> weeks)
    {
        sketch.Text(Chart.Left - 4, LackingRow, "lacks", Ink.Quiet, Anchor.End);
        foreach (var week in weeks)
        {
            var ink = week.DaysLacking > 0 ? Ink.Second : Ink.Quiet;
            sketch.Text(panel.At(MiddleOf(week), 0).X, LackingRow, $"{week.DaysLacking}", ink, Anchor.Middle, title: Describe(week));
        }
    }

    private static void DrawWeek(Sketch sketch, Panel panel, Subtotal week)
    {
        var (left, top) = panel.At(week.FirstDate.DayNumber, week.Estimate ?? 0);
        var right = panel.At(week.LastDate.DayNumber + 1, 0).X;

        // A hair of space is left between neighbours.
        sketch.Box(left + 1, top, Math.Max(left + 2, right - 1), Chart.Bottom, Ink.Band, Describe(week));
        if (week is { Lower: { } lower, Upper: { } upper })
        {
            sketch.Line([panel.At(MiddleOf(week), lower), panel.At(MiddleOf(week), upper)], Ink.Text);
        }
    }

    /// <summary>The axis fits the estimates, since the detector can be many times too high. An arrow marks a count that is above it.</summary>
    private static void DrawDetector(Sketch sketch, Panel panel, Subtotal week, double axisTop)
    {
        if (week.DetectorBirds > axisTop)
        {
            var title = $"The detector says {week.DetectorBirds:N0}, which is above the chart";
            sketch.Text(panel.At(MiddleOf(week), 0).X, Chart.Top + Sketch.TextSize, "↑", Ink.Second, Anchor.Middle, title: title);
            return;
        }

        var right = panel.At(week.LastDate.DayNumber + 1, 0).X;
        sketch.Dashes(panel.At(week.FirstDate.DayNumber, week.DetectorBirds), right, Ink.Second, DashWidth);
    }

    private static double MiddleOf(Subtotal week) => (week.FirstDate.DayNumber + week.LastDate.DayNumber + 1) / 2.0;

    private static string Describe(Subtotal week) =>
        $"Week of {week.FirstDate:MMM d}: {FigureText.Estimate(week.Estimate, week.Lower, week.Upper)}, "
        + FigureText.Gaps(week.DaysLacking, week.DaysStale);
}
