using Roostcount.Radar.Frames;
using SkiaSharp;

namespace Roostcount.Findings.Drawing;

/// <param name="Picture">A PNG, as <see cref="FramePicture.ForScreening"/> makes it.</param>
internal sealed record LoopScan(byte[] Picture, string Caption);

/// <summary>The reflectivity around one place, scan after scan, as an animated picture.</summary>
internal static class LoopPicture
{
    private const int Side = 480;
    private const double SpanMetres = 120_000;
    private const int ScaleKm = 20;
    private const int Head = 46;
    private const int Foot = 40;
    private const int Height = Head + Side + Foot;
    private const int Margin = 10;
    private const int KeyWidth = 200;
    private const int KeyHeight = 10;
    private const float TitleSize = 16;
    private const float TextSize = 13;

    // The palette begins with greys from black to white, for text. The rest is the ramp.
    private const int Greys = 16;
    private const int Shades = 256 - Greys;

    private static readonly TimeSpan EachScan = TimeSpan.FromSeconds(0.4);
    private static readonly TimeSpan LastScan = TimeSpan.FromSeconds(1.5);

    // As in the page, at even steps from −5 to 35 dBZ.
    private static readonly SKColor[] Stops = [.. "#1a1438 #4d1c74 #9a2c6a #e2593b #fbac1c #fcfdb4".Split(' ').Select(SKColor.Parse)];

    /// <param name="xMetres">The place, east of the radar.</param>
    /// <param name="yMetres">North of it.</param>
    public static byte[] Of(string title, double xMetres, double yMetres, IReadOnlyList<LoopScan> scans)
    {
        var pictures = scans.Select((scan, index) => (Paint(title, scan, xMetres, yMetres), index == scans.Count - 1 ? LastScan : EachScan));
        return Gif.Of(Side, Height, Palette(), pictures);
    }

    private static byte[] Palette()
    {
        var greys = Enumerable.Range(0, Greys).SelectMany(level => Enumerable.Repeat((byte)(level * byte.MaxValue / (Greys - 1)), 3));
        return [.. greys, .. Enumerable.Range(0, Shades).SelectMany(shade => ColourAt((double)shade / Shades * (Stops.Length - 1)))];

        static byte[] ColourAt(double stop)
        {
            var (low, high, share) = (Stops[(int)stop], Stops[(int)stop + 1], stop % 1);
            return [(byte)double.Lerp(low.Red, high.Red, share), (byte)double.Lerp(low.Green, high.Green, share), (byte)double.Lerp(low.Blue, high.Blue, share)];
        }
    }

    private static byte ShadeOf(double share) => (byte)(Greys + share * (Shades - 1));

    private static byte[] Paint(string title, LoopScan scan, double xMetres, double yMetres)
    {
        var pixels = new byte[Side * Height];
        PaintEcho(pixels, scan.Picture, xMetres, yMetres);
        for (var at = 0; at < KeyWidth * KeyHeight; at++)
        {
            pixels[(Head + Side + Margin / 2 + at / KeyWidth) * Side + Margin + at % KeyWidth] = ShadeOf((double)(at % KeyWidth) / KeyWidth);
        }

        using var marks = Marks(title, scan.Caption);
        var cover = marks.GetPixelSpan();
        for (var at = 0; at < pixels.Length; at++)
        {
            var grey = (byte)(cover[at] * (Greys - 1) / byte.MaxValue);
            pixels[at] = pixels[at] == 0 || grey > Greys / 2 ? grey : pixels[at];
        }

        return pixels;
    }

    private static void PaintEcho(byte[] pixels, byte[] picture, double xMetres, double yMetres)
    {
        const byte BeyondFrame = 2;
        using var frame = SKBitmap.Decode(picture);
        var colours = frame.Pixels;
        for (var at = 0; at < Side * Side; at++)
        {
            var column = (int)Math.Floor(Frame.Column(xMetres + Offset(at % Side)));
            var row = (int)Math.Floor(Frame.Row(yMetres - Offset(at / Side)));
            var isInFrame = column is >= 0 and < Frame.Size && row is >= 0 and < Frame.Size;
            var value = isInFrame ? colours[row * Frame.Size + column].Red : 0;
            pixels[Head * Side + at] = !isInFrame ? BeyondFrame : value == 0 ? (byte)0 : ShadeOf(value / (double)byte.MaxValue);
        }

        static double Offset(int pixel) => ((pixel + 0.5) / Side - 0.5) * SpanMetres;
    }

    /// <summary>The text, the scale, and a cross with an open middle on the place.</summary>
    private static SKBitmap Marks(string title, string caption)
    {
        const float Gap = 4, Arm = 11;
        const float ScaleWidth = (float)(Side * ScaleKm * 1000 / SpanMetres);
        var marks = new SKBitmap(Side, Height, SKColorType.Alpha8, SKAlphaType.Premul);
        using var canvas = new SKCanvas(marks);
        using var paint = new SKPaint { IsAntialias = true, StrokeWidth = 2 };
        using var font = new SKFont(FigurePng.Typeface, TitleSize);
        canvas.Clear();
        font.ScaleX = Math.Min(1, (Side - 2 * Margin) / Math.Max(1, font.MeasureText(title)));
        canvas.DrawText(title, Margin, TitleSize + Gap, font, paint);
        (font.Size, font.ScaleX) = (TextSize, 1);
        canvas.DrawText(caption, Margin, Head - 2 * Gap, font, paint);
        canvas.DrawText("-5", Margin, Height - Margin, font, paint);
        canvas.DrawText("35 dBZ", Margin + KeyWidth, Height - Margin, SKTextAlign.Right, font, paint);
        canvas.DrawText($"{ScaleKm} km. North is up.", Side - Margin, Height - Margin, SKTextAlign.Right, font, paint);
        canvas.DrawLine(Side - Margin - ScaleWidth, Head + Side + Margin, Side - Margin, Head + Side + Margin, paint);
        var middle = new SKPoint(Side / 2f, Head + Side / 2f);
        foreach (var (east, south) in new[] { (1, 0), (-1, 0), (0, 1), (0, -1) })
        {
            canvas.DrawLine(middle + new SKPoint(east * Gap, south * Gap), middle + new SKPoint(east * Arm, south * Arm), paint);
        }

        return marks;
    }
}
