using Roostcount.Findings.Drawing;

namespace Roostcount.Findings.Figures;

/// <summary>How one method did with one number of labels.</summary>
/// <param name="Error">The mean absolute error, as a share of the truth.</param>
/// <param name="Coverage">The share of trials whose interval held the truth.</param>
internal sealed record ReplayPoint(string Method, double Labels, double Error, double Coverage);

/// <summary>Error and coverage against the number of labels, with a line for each method.</summary>
internal static class ReplayFigure
{
    private const int Panels = 2;
    private const double KeyRowHeight = 16;
    private const int KeyColumns = 5;
    private const double KeyLeft = 58;
    private const double KeyColumnWidth = 120;
    private const double MarkRadius = 3;

    // A fully labelled table has no error but that of rounding, which a logarithmic axis cannot show.
    private const double LeastError = 1e-9;

    // Five colours and four marks, so that no two of the first twenty methods look alike.
    private static readonly Ink[] Inks = [Ink.Main, Ink.Second, Ink.Third, Ink.Fourth, Ink.Text];
    private static readonly Mark[] Marks = [Mark.Circle, Mark.Square, Mark.Triangle, Mark.Diamond];

    public static Figure Of(IReadOnlyList<ReplayPoint> points, double confidence)
    {
        var sketch = new Sketch();
        var labels = Axis.FromZero(points.Max(point => point.Labels));
        var errors = ErrorPanel(sketch, labels, points);
        var coverage = CoveragePanel(sketch, labels, points, confidence);
        var methods = points.GroupBy(point => point.Method).ToList();
        foreach (var (index, method) in methods.Index())
        {
            var ordered = method.OrderBy(point => point.Labels).ToList();
            var withError = ordered.FindAll(point => point.Error > LeastError);
            DrawLine(sketch, index, withError.ConvertAll(point => errors.At(point.Labels, LogPercent(point.Error))));
            DrawLine(sketch, index, ordered.ConvertAll(point => coverage.At(point.Labels, 100 * point.Coverage)));
            DrawKey(sketch, index, method.Key);
        }

        var keyRows = Math.Ceiling((double)methods.Count / KeyColumns);
        return new(
            "replay",
            "Error and coverage against labels",
            "The mean absolute error of each method, and how often its interval held the truth.",
            Panel.HeightOf(Panels, sketch) + (keyRows + 1) * KeyRowHeight,
            sketch
        );
    }

    private static double LogPercent(double share) => Math.Log(100 * share);

    private static Panel ErrorPanel(Sketch sketch, Axis labels, IReadOnlyList<ReplayPoint> points)
    {
        var panel = new Panel(sketch, 0, Panels);
        panel.Head("Error", "against the number of labels", isProvisional: false);
        var errors = points.Where(point => point.Error > LeastError).Select(point => LogPercent(point.Error)).ToList();
        if (errors.Count == 0)
        {
            panel.Say("No error");
        }
        else
        {
            panel.Frame(labels, Axis.Logarithmic(errors.Min(), errors.Max()), "Mean absolute error, %");
        }

        return panel;
    }

    private static Panel CoveragePanel(Sketch sketch, Axis labels, IReadOnlyList<ReplayPoint> points, double confidence)
    {
        var panel = new Panel(sketch, 1, Panels);
        var level = 100 * confidence;
        panel.Head("Coverage", $"against the number of labels; dashed: {level:0.#}%", isProvisional: false);
        var lowest = Math.Min(level, 100 * points.Min(point => point.Coverage));
        panel.Frame(labels, Axis.UpTo(lowest, 100), $"Coverage of the {level:0.#}% interval, %");
        sketch.Dashes(panel.At(labels.Low, level), panel.At(labels.High, level).X, Ink.Quiet);
        return panel;
    }

    private static void DrawLine(Sketch sketch, int method, List<(double X, double Y)> points)
    {
        var ink = Inks[method % Inks.Length];
        if (points.Count > 1)
        {
            sketch.Line(points, ink, 1.4);
        }

        foreach (var point in points)
        {
            sketch.Mark(Marks[method % Marks.Length], point, MarkRadius, ink);
        }
    }

    private static void DrawKey(Sketch sketch, int method, string name)
    {
        var x = KeyLeft + method % KeyColumns * KeyColumnWidth;
        var y = Panel.HeightOf(Panels, sketch) + (method / KeyColumns + 1) * KeyRowHeight - MarkRadius;
        DrawLine(sketch, method, [(x, y)]);
        sketch.Text(x + 3 * MarkRadius, y + MarkRadius, name);
    }
}
