using Roostcount.Findings.Drawing;
using Roostcount.Findings.Studies;

namespace Roostcount.Findings.Figures;

/// <summary>A study's stations by its years, with a disc for each season's bird-days.</summary>
internal static class StudyGridFigure
{
    private const double LabelWidth = 44;
    private const double HeadHeight = 22;
    private const double YearLabelWidth = 30;
    private const double RowHeight = 20;
    private const double WidestColumn = 70;
    private const double LeastRadius = 1.2;
    private const double CrossReach = 2.5;

    public static Figure Of(string name, StudyAnswer answer, double figureWidth = Figure.FullWidth)
    {
        var sketch = new Sketch();
        var stations = answer.Status.Stations;
        var years = answer.Years;
        var width = Math.Min(WidestColumn, (figureWidth - LabelWidth) / years.Count);
        var parts = answer.Parts.ToLookup(part => (part.Station, part.FirstDate.Year));
        var largest = Math.Max(1, answer.Parts.Max(part => part.Estimate) ?? 0);
        var labelEvery = (int)Math.Ceiling(YearLabelWidth / width);
        foreach (var (column, year) in years.Index().Where(year => year.Index % labelEvery == 0))
        {
            sketch.Text(Across(column), HeadHeight - 8, $"{year.Year}", Ink.Quiet, Anchor.Middle, Sketch.SmallText);
        }

        foreach (var (row, station) in stations.Index())
        {
            var y = HeadHeight + (row + 0.5) * RowHeight;
            sketch.Text(2, y + 3, station, size: Sketch.SmallText);
            sketch.Line([(LabelWidth, y), (LabelWidth + years.Count * width, y)], Ink.Faint, 0.5);
            foreach (var (column, year) in years.Index())
            {
                var x = Across(column);
                if (parts[(station, year.Year)].FirstOrDefault() is { Estimate: { } birds } part)
                {
                    var radius = Math.Max(LeastRadius, Math.Min(width, RowHeight) / 2 * Math.Sqrt(birds / largest));
                    var title = $"{station} {part.Season}: {FigureText.Estimate(birds, part.Lower, part.Upper)}";
                    sketch.Circle(x, y, radius, Ink.Main, part.Provisional ? Ink.Paper : Ink.Main, title);
                }
                else
                {
                    sketch.Line([(x - CrossReach, y - CrossReach), (x + CrossReach, y + CrossReach)], Ink.Second);
                    sketch.Line([(x - CrossReach, y + CrossReach), (x + CrossReach, y - CrossReach)], Ink.Second);
                }
            }
        }

        return new(
            name,
            "Stations by years",
            $"Each season's part of the study. A disc's area follows its bird-days, up to {largest:N0}. Open discs are provisional, and a cross has no "
                + "estimate. One season rests on few screened days, so its own interval is wide.",
            HeadHeight + stations.Count * RowHeight + 4,
            sketch
        )
        {
            Width = figureWidth,
        };

        double Across(int column) => LabelWidth + (column + 0.5) * width;
    }
}
