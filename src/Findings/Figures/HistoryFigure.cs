using Roostcount.Findings.Drawing;
using Roostcount.Review.Surveys;

namespace Roostcount.Findings.Figures;

/// <summary>A season's estimate and interval after each of its draws, for the home page.</summary>
internal static class HistoryFigure
{
    private const double WidestWidth = 400;
    private const double Height = 250;
    private const int LeastDrawsShown = 10;

    // Draws are marked in fives, with at most six marks.
    private const int DrawsInStep = 5;
    private const int MostMarks = 6;

    private static readonly Bounds Chart = new(Left: 46, Top: 25, Right: WidestWidth - 14, Bottom: Height - 38);

    public static Figure Of(SurveyDetail survey, double room = Figure.FullWidth)
    {
        var width = Math.Min(WidestWidth, room);
        var total = survey.Total;
        var history = survey.History;
        var sketch = new Sketch();
        var panel = new Panel(sketch, Chart with { Right = Chart.Right - (WidestWidth - width) });
        var draws = DrawsAxis(history.Count == 0 ? 0 : history[^1].Draws);
        var highest = history.Select(point => point.Upper ?? point.Estimate).Append(total.TrueBirds ?? 0).Max();
        panel.Frame(draws, Axis.FromZero(highest > 0 ? highest : total.DetectorBirds));
        DrawEstimates(sketch, panel, history);
        if (total.TrueBirds is { } truth)
        {
            sketch.Line([panel.At(draws.Low, truth), panel.At(draws.High, truth)], Ink.Text, 1.5);
        }

        return new("history", "The estimate as draws come in", Caption(survey), Height, sketch) { Width = width };
    }

    private static Axis DrawsAxis(int draws)
    {
        var last = Math.Max(LeastDrawsShown, draws);
        var every = DrawsInStep * (int)Math.Ceiling((double)last / (DrawsInStep * MostMarks));
        var marks = Enumerable.Range(1, last / every).Select(mark => mark * every);
        return new(0.5, last, [.. marks.Select(mark => ((double)mark, $"{mark}"))]);
    }

    private static void DrawEstimates(Sketch sketch, Panel panel, IReadOnlyList<EstimateAfter> history)
    {
        var bounded = history.Where(point => point.Lower is not null).ToList();
        if (bounded.Count > 0)
        {
            var upper = bounded.Select(point => panel.At(point.Draws, point.Upper!.Value));
            var lower = bounded.Select(point => panel.At(point.Draws, point.Lower!.Value));
            sketch.Area(upper.Concat(lower.Reverse()), Ink.Band);
        }

        if (history.Count > 1)
        {
            sketch.Line(history.Select(point => panel.At(point.Draws, point.Estimate)), Ink.Main, 2);
        }

        foreach (var point in history)
        {
            var (x, y) = panel.At(point.Draws, point.Estimate);
            var title = $"After draw {point.Draws}: {FigureText.Estimate(point.Estimate, point.Lower, point.Upper)}";
            sketch.Circle(x, y, 3, null, Ink.Main, title);
        }
    }

    private static string Caption(SurveyDetail survey)
    {
        var band =
            survey.History.Count > 0
                ? $"The band is the {survey.Total.Confidence * 100:0.#}% interval."
                : "It starts when the first days drawn at random are screened.";
        var truth = survey.Total.TrueBirds is null ? "" : " Level line: the true total.";
        return $"A draw is a day that roostcount picked for you to screen. {band}{truth}";
    }
}
