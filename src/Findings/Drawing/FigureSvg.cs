using System.Xml;
using System.Xml.Linq;
using Roostcount.Review;

namespace Roostcount.Findings.Drawing;

/// <summary>A figure as SVG, with its text as text, so that a journal's typesetter can change it.</summary>
internal static class FigureSvg
{
    private const double MillimetresPerUnit = 180 / Figure.FullWidth;
    private static readonly XNamespace Space = "http://www.w3.org/2000/svg";

    public static XElement Of(Figure figure) =>
        Element(
            "svg",
            [
                ("viewBox", $"0 0 {figure.Width} {figure.Height}"),
                ("width", $"{figure.Width * MillimetresPerUnit:0.#}mm"),
                ("height", $"{figure.Height * MillimetresPerUnit:0.#}mm"),
                ("font-family", "Arial, Helvetica, 'DejaVu Sans', sans-serif"),
                ("stroke-linejoin", "round"),
                ("role", "img"),
            ],
            Element("title", [], figure.Title),
            Element("rect", [("width", figure.Width), ("height", figure.Height), ("fill", Figure.OnPaper(Ink.Paper))]),
            figure.Shapes.Select(Of)
        );

    /// <summary>Without the characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : ' '));

    private static XElement Of(Shape shape)
    {
        var x = shape.Points[0];
        var y = shape.Points[1];
        (string, object?)[] paint =
        [
            ("fill", shape.Fill is { } fill ? Figure.OnPaper(fill) : "none"),
            ("stroke", shape.Stroke is { } stroke ? Figure.OnPaper(stroke) : null),
        ];
        var title = shape.Title is null ? null : Element("title", [], shape.Title);
        return shape.Kind switch
        {
            ShapeKind.Line => Element(
                "polyline",
                [("points", string.Join(" ", shape.Points)), ("stroke-width", shape.Size), .. paint]
            ),
            ShapeKind.Area => Element("polygon", [("points", string.Join(" ", shape.Points)), ("stroke-width", shape.Size), .. paint], title),
            ShapeKind.Circle => Element("circle", [("cx", x), ("cy", y), ("r", shape.Size), .. paint], title),
            _ => Element(
                "text",
                [
                    ("x", x),
                    ("y", y),
                    ("font-size", shape.Size),
                    ("translate", shape.Site is null ? null : "no"),
                    ("text-anchor", shape.Anchor.Word()),
                    ("transform", shape.IsTurned ? $"rotate(-90 {x} {y})" : null),
                    .. paint,
                ],
                shape.Text,
                title
            ),
        };
    }

    private static XElement Element(string name, (string Name, object? Value)[] attributes, params object?[] content) =>
        new(
            Space + name,
            attributes.Where(one => one.Value is not null).Select(one => new XAttribute(one.Name, one.Value!)),
            content.Select(part => part is string text ? Printable(text) : part)
        );
}
