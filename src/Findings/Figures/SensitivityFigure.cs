using Roostcount.Findings.Drawing;
using Roostcount.Findings.Sensitivity;

namespace Roostcount.Findings.Figures;

/// <summary>A line for each variant: how it changes the bird-days, and the trend under it.</summary>
internal static class SensitivityFigure
{
    private const double Top = 34;
    private const double RowHeight = 22;
    private const double BottomMargin = 30;
    private const int MostTicks = 5;

    // The least that an axis spans, in percent, so that a trifle does not look large.
    private const double LeastSpan = 4;

    private static readonly (double Left, double Right) ChangeColumn = (205, 405);
    private static readonly (double Left, double Right) TrendColumn = (455, 660);

    /// <param name="overall">The rows of everything selected.</param>
    public static Figure Of(string name, List<SensitivityRow> overall)
    {
        var rows = overall.DistinctBy(row => row.Variant).ToList();
        var sketch = new Sketch();
        var bottom = Top + rows.Count * RowHeight;
        var changeAt = Frame(sketch, ChangeColumn, bottom, "Change in bird-days, %", rows.Select(row => row.ChangePercent));
        var trendAt = Frame(sketch, TrendColumn, bottom, "Trend, % a year", rows.SelectMany(row => new[] { row.PercentPerYear?.Interval.Lower, row.PercentPerYear?.Interval.Upper }));
        if (rows is [{ PercentPerYear.Estimate: var usual }, ..])
        {
            sketch.Line([(trendAt(usual), Top), (trendAt(usual), bottom)], Ink.Band, 1.5);
        }

        sketch.Text(8, Top - 12, rows.Exists(row => row.Provisional) ? "provisional" : "", Ink.Second, size: Sketch.SmallText);
        foreach (var (index, row) in rows.Index())
        {
            var y = Top + (index + 0.5) * RowHeight;
            sketch.Text(8, y + 3, row.Variant.Title);
            if (row.ChangePercent is { } change)
            {
                sketch.Box(changeAt(0), y - 5, changeAt(change), y + 5, Ink.Main, $"{TrendFigure.Signed(change)}%");
                sketch.Text(ChangeColumn.Right + 38, y + 3, TrendFigure.Signed(change), Ink.Text, Anchor.End, Sketch.SmallText);
            }
            else if (row.Variant != Variant.StepsAllowed)
            {
                sketch.Text(ChangeColumn.Right + 38, y + 3, "unknown", Ink.Quiet, Anchor.End, Sketch.SmallText);
            }

            if (row.PercentPerYear is var (trend, (lower, upper)))
            {
                sketch.Line([(trendAt(lower), y), (trendAt(upper), y)], Ink.Main, 1.2);
                sketch.Circle(trendAt(trend), y, 3, Ink.Main, row.Provisional ? Ink.Paper : Ink.Main, $"{TrendFigure.Signed(trend)}% a year");
            }
            else if (rows[0].PercentPerYear is not null)
            {
                sketch.Text(TrendColumn.Right, y + 3, "unknown", Ink.Quiet, Anchor.End, Sketch.SmallText);
            }
        }

        const string Caption =
            "Each line counts the same reviews in another way. Left: the change in the bird-days of all the seasons together. "
            + "Right: the trend with its interval, where there is one. The pale line is the trend as counted, and open circles are provisional.";
        return new(name, "The totals and the trend under other rules", Caption, bottom + BottomMargin, sketch);
    }

    /// <summary>Draws a column's title and grid, and returns where a value lies in it.</summary>
    private static Func<double, double> Frame(Sketch sketch, (double Left, double Right) column, double bottom, string title, IEnumerable<double?> values)
    {
        var known = values.OfType<double>().Select(value => value).ToList();
        var (low, high) = (known.Append(0).Min(), known.Append(0).Max());
        var axis = Axis.Stepped(low, high, Axis.Step(Math.Max(high - low, LeastSpan) / MostTicks));
        sketch.Text((column.Left + column.Right) / 2, Top - 12, known.Count > 0 ? title : $"{title}: none", Ink.Text, Anchor.Middle);
        foreach (var (at, label) in known.Count > 0 ? axis.Ticks : [])
        {
            sketch.Line([(Across(at), Top), (Across(at), bottom)], at == 0 ? Ink.Quiet : Ink.Faint, 0.5);
            sketch.Text(Across(at), bottom + 14, label.Replace('-', '−'), Ink.Quiet, Anchor.Middle, Sketch.SmallText);
        }

        return Across;

        double Across(double value) => double.Lerp(column.Left, column.Right, Math.Clamp(axis.ShareOf(value), 0, 1));
    }
}
