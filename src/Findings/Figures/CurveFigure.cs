using Roostcount.Findings.Drawing;
using Roostcount.Findings.Timing;
using Roostcount.Review;

namespace Roostcount.Findings.Figures;

/// <summary>Birds per morning through each season of a station or a study.</summary>
internal static class CurveFigure
{
    private const double Headroom = 1.06;

    // The panels share one axis, which one wide interval would otherwise stretch until every curve lay flat.
    private const double MostRoomForIntervals = 1.3;

    public static Figure Of(string name, IReadOnlyList<ITiming> seasons, double width = Figure.FullWidth)
    {
        var sketch = new Sketch { Width = width };
        var points = seasons.SelectMany(season => season.Curve).ToList();
        var highest = points.Max(point => Math.Max(point.Estimate ?? 0, point.ScreenedBirds ?? 0));
        var highestBound = points.Max(point => point.Upper ?? 0);
        var birds = Axis.FromZero(Headroom * (highest > 0 ? Math.Clamp(highestBound, highest, MostRoomForIntervals * highest) : highestBound));
        foreach (var (index, season) in seasons.Index())
        {
            Draw(sketch, new Panel(sketch, index, seasons.Count), season, birds);
        }

        return new(
            name,
            $"{string.Join(", ", seasons.Select(season => season.Season.Name).Distinct())} through the season",
            $"Birds per morning, as the mean over the week around each date, with its {seasons[0].Season.Confidence * 100:0.#}% interval. "
                + (seasons.Any(season => season.Curve.Any(point => point.ScreenedBirds is not null)) ? "Dots are screened mornings. " : "")
                + (highestBound > birds.High ? "An interval that meets the top of its panel goes on above it. " : "")
                + "The diamond marks the date by which half the bird-days had passed, with its interval.",
            Panel.HeightOf(seasons.Count, sketch),
            sketch
        )
        {
            Width = width,
        };
    }

    private static void Draw(Sketch sketch, Panel panel, ITiming season, Axis birds)
    {
        var total = season.Season;
        var middle = season.Dates[season.Dates.Count / 2];
        var lacks = total.DaysLacking > 0 ? $"lacks {Vocabulary.Count(total.DaysLacking, "day")}" : null;
        var half = middle.Estimate is { } date ? $"half by {date:MMM d}" : null;
        panel.Head(
            $"{total.Name} {total.Season}",
            string.Join("; ", new[] { half, lacks }.OfType<string>()),
            total.Provisional
        );
        if (season.Curve.All(point => point.Estimate is null))
        {
            panel.Say(total.HasEstimate ? "Too few known days" : "No estimate yet");
            return;
        }

        panel.Frame(Axis.Dates(season.Curve[0].Date, season.Curve[^1].Date, panel.MostTicks), birds, "Birds per morning");
        foreach (var run in Runs(season.Curve, point => point.Lower is not null))
        {
            sketch.Area(
                [
                    .. run.Select(point => At(point, point.Upper)),
                    .. Enumerable.Reverse(run).Select(point => At(point, point.Lower)),
                ],
                Ink.Band
            );
        }

        foreach (var run in Runs(season.Curve, point => point.Estimate is not null))
        {
            sketch.Line(run.Select(point => At(point, point.Estimate)), Ink.Main, 1.4);
        }

        foreach (var point in season.Curve.Where(point => point.ScreenedBirds is not null))
        {
            var (x, y) = At(point, point.ScreenedBirds);
            sketch.Circle(x, y, 1.4, null, Ink.Text, $"{point.Date:MMM d}: {point.ScreenedBirds:N0} screened");
        }

        if (middle.Estimate is { } reached)
        {
            var (x, y) = panel.At(reached.DayNumber, birds.High);
            sketch.Line(
                [
                    panel.At((middle.Lower ?? reached).DayNumber, birds.High),
                    panel.At((middle.Upper ?? reached).DayNumber, birds.High),
                ],
                Ink.Second,
                1.5
            );
            sketch.Area([(x - 3.5, y), (x, y - 3.5), (x + 3.5, y), (x, y + 3.5)], Ink.Second);
        }

        (double X, double Y) At(CurvePoint point, double? value) => panel.At(point.Date.DayNumber, value!.Value);
    }

    /// <summary>A line is broken where nothing is known, so that a gap cannot be read as birds.</summary>
    private static IEnumerable<List<CurvePoint>> Runs(IReadOnlyList<CurvePoint> curve, Func<CurvePoint, bool> isKnown) =>
        from first in Enumerable.Range(0, curve.Count)
        where isKnown(curve[first]) && (first == 0 || !isKnown(curve[first - 1]))
        select curve.Skip(first).TakeWhile(isKnown).ToList();
}
