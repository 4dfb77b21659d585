using SkiaSharp;

namespace Roostcount.Findings.Drawing;

/// <summary>A figure as a PNG picture, sharp enough for print.</summary>
internal static class FigurePng
{
    // 180 mm at 300 dots an inch.
    private const float PixelsPerUnit = 2126 / (float)Figure.FullWidth;

    // The bundled font runs wider than the one that the figures were laid out for.
    private const float Narrowing = 0.9f;

    /// <summary>A server often has no fonts at all.</summary>
    public static readonly SKTypeface Typeface =
        SKTypeface.FromStream(typeof(FigurePng).Assembly.GetManifestResourceStream("plot-font.ttf"));

    public static void Write(Figure figure, Stream output)
    {
        using var surface = SKSurface.Create(
            new SKImageInfo(
                (int)Math.Round(figure.Width * PixelsPerUnit),
                (int)(figure.Height * PixelsPerUnit),
                SKColorType.Rgba8888,
                SKAlphaType.Opaque
            )
        );
        surface.Canvas.Clear(SKColor.Parse(Figure.OnPaper(Ink.Paper)));
        surface.Canvas.Scale(PixelsPerUnit);
        foreach (var shape in figure.Shapes)
        {
            Draw(surface.Canvas, shape, shape.Fill, SKPaintStyle.Fill);
            Draw(surface.Canvas, shape, shape.Stroke, SKPaintStyle.Stroke);
        }

        using var pixels = surface.PeekPixels();
        pixels.Encode(output, new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 4));
    }

    private static void Draw(SKCanvas canvas, Shape shape, Ink? ink, SKPaintStyle style)
    {
        if (ink is null)
        {
            return;
        }

        using var paint = new SKPaint
        {
            Color = SKColor.Parse(Figure.OnPaper(ink.Value)),
            Style = style,
            IsAntialias = true,
            StrokeJoin = SKStrokeJoin.Round,
            StrokeWidth = shape.Kind is ShapeKind.Line or ShapeKind.Area ? (float)shape.Size : 1,
        };
        SKPoint[] points = [.. shape.Points.Chunk(2).Select(pair => new SKPoint((float)pair[0], (float)pair[1]))];
        if (shape.Kind == ShapeKind.Circle)
        {
            canvas.DrawCircle(points[0], (float)shape.Size, paint);
        }
        else if (shape.Kind == ShapeKind.Text)
        {
            using var font = new SKFont(Typeface, (float)shape.Size, Narrowing) { Subpixel = true, LinearMetrics = true };
            using var turned = new SKAutoCanvasRestore(canvas);
            canvas.RotateDegrees(shape.IsTurned ? -90 : 0, points[0].X, points[0].Y);
            canvas.DrawText(shape.Text, points[0], AlignmentOf(shape.Anchor), font, paint);
        }
        else
        {
            using var path = new SKPath();
            path.AddPoly(points, close: shape.Kind == ShapeKind.Area);
            canvas.DrawPath(path, paint);
        }
    }

    private static SKTextAlign AlignmentOf(Anchor anchor) =>
        anchor switch
        {
            Anchor.Start => SKTextAlign.Left,
            Anchor.Middle => SKTextAlign.Center,
            _ => SKTextAlign.Right,
        };
}
