using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Drawing;

/// <summary>A colour by its job, so that the dark page and white paper can each have their own.</summary>
internal enum Ink
{
    Paper,
    Text,
    Quiet,
    Faint,
    Main,
    Band,
    Second,
    Third,
    Fourth,
    Water,
}

internal enum ShapeKind
{
    Line,
    Area,
    Circle,
    Text,
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <param name="Points">Pairs of x and y, from the top left.</param>
/// <param name="Size">The width of a line or of an area's edge, a circle's radius, or the height of text.</param>
internal sealed record Shape(ShapeKind Kind, double[] Points, double Size, Ink? Stroke, Ink? Fill)
{
    public string? Text { get; init; }

    public Anchor Anchor { get; init; }

    /// <summary>Text that reads upwards.</summary>
    public bool IsTurned { get; init; }

    /// <summary>What pointing at it says.</summary>
    public string? Title { get; init; }

    /// <summary>The id of the site that it stands for. Its text is then that site's name, and none of our words.</summary>
    public string? Site { get; init; }

    /// <summary>The morning that it stands for.</summary>
    public DateOnly? Date { get; init; }
}

/// <summary>A drawing that the page, an SVG file and a PNG file all show alike. 680 units are a journal's 180 mm.</summary>
/// <param name="Name">Its files' name.</param>
internal sealed record Figure(string Name, string Title, string Caption, double Height, IReadOnlyList<Shape> Shapes)
{
    public const double FullWidth = 680;

    /// <summary>For a phone, where a figure of full width would shrink its text to half.</summary>
    public const double NarrowWidth = 360;

    public double Width { get; init; } = FullWidth;

    public static double WidthIf(bool? isNarrow) => isNarrow == true ? NarrowWidth : FullWidth;

    public Figure In(Wording wording) =>
        this with
        {
            Title = wording.Say(Title),
            Caption = wording.Say(Caption),
            Shapes = [.. Shapes.Select(shape => shape with { Text = shape.Site is null ? wording.Say(shape.Text) : shape.Text, Title = wording.Say(shape.Title) })],
        };

    /// <summary>On white. The hues are Okabe and Ito's, which the colour-blind can tell apart.</summary>
    public static string OnPaper(Ink ink) =>
        ink switch
        {
            Ink.Paper => "#FFFFFF",
            Ink.Text => "#111111",
            Ink.Quiet => "#666666",
            Ink.Faint => "#D9D9D9",
            Ink.Main => "#0072B2",
            Ink.Band => "#BFDCEC",
            Ink.Second => "#D55E00",
            Ink.Third => "#009E73",
            Ink.Water => "#E1E9EF",
            _ => "#CC79A7",
        };
}
