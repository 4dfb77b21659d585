namespace Roostcount.Findings.Drawing;

internal enum Mark
{
    Circle,
    Square,
    Triangle,
    Diamond,
}

/// <summary>Collects shapes, each over the last.</summary>
internal sealed class Sketch : List<Shape>
{
    public const double TextSize = 10;
    public const double SmallText = 9;

    private const double DashLength = 4;
    private const double DashGap = 3;

    public double Width { get; init; } = Figure.FullWidth;

    public void Line(IEnumerable<(double X, double Y)> points, Ink ink, double width = 1) =>
        Add(new(ShapeKind.Line, Flat(points), width, ink, null));

    public void Area(IEnumerable<(double X, double Y)> points, Ink ink, string? title = null) =>
        Add(new(ShapeKind.Area, Flat(points), 0, null, ink) { Title = title });

    public void EdgedArea(IEnumerable<(double X, double Y)> points, Ink ink, Ink edge, double width) =>
        Add(new(ShapeKind.Area, Flat(points), width, edge, ink));

    public void Box(double left, double top, double right, double bottom, Ink ink, string? title = null) =>
        Area([(left, top), (right, top), (right, bottom), (left, bottom)], ink, title);

    public void Circle(double x, double y, double radius, Ink? stroke, Ink? fill, string? title = null, string? site = null) =>
        Add(new(ShapeKind.Circle, Flat([(x, y)]), Math.Round(radius, 2), stroke, fill) { Title = title, Site = site });

    /// <summary>A level dashed line, from a point to the right.</summary>
    public void Dashes((double X, double Y) from, double right, Ink ink, double width = 1)
    {
        for (var x = from.X; x < right; x += DashLength + DashGap)
        {
            Line([(x, from.Y), (Math.Min(x + DashLength, right), from.Y)], ink, width);
        }
    }

    /// <summary>A small filled shape around a point.</summary>
    public void Mark(Mark mark, (double X, double Y) at, double radius, Ink ink)
    {
        var (x, y) = at;
        switch (mark)
        {
            case Drawing.Mark.Circle:
                Circle(x, y, radius, null, ink);
                break;
            case Drawing.Mark.Square:
                Box(x - radius, y - radius, x + radius, y + radius, ink);
                break;
            case Drawing.Mark.Triangle:
                Area([(x - radius, y + radius), (x + radius, y + radius), (x, y - radius)], ink);
                break;
            default:
                Area([(x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius)], ink);
                break;
        }
    }

    public void Text(
        double x,
        double y,
        string text,
        Ink ink = Ink.Text,
        Anchor anchor = Anchor.Start,
        double size = TextSize,
        bool isTurned = false,
        string? title = null
    )
    {
        if (text.Length > 0)
        {
            Add(
                new(ShapeKind.Text, Flat([(x, y)]), size, null, ink)
                {
                    Text = text,
                    Anchor = anchor,
                    IsTurned = isTurned,
                    Title = title,
                }
            );
        }
    }

    private static double[] Flat(IEnumerable<(double X, double Y)> points) =>
        [.. points.SelectMany(point => new[] { Math.Round(point.X, 2), Math.Round(point.Y, 2) })];
}
