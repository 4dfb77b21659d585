using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Frames;

/// <summary>
/// A scan seen from above: 600 × 600 pixels of 500 m, centred on the radar, north up, row by row.
/// A pixel is a byte on its layer's <see cref="PixelScale"/>, and 0 is no data.
/// </summary>
/// <param name="Correlation">ρhv, where the radar measures it.</param>
public sealed record Frame(byte[] Reflectivity, byte[] UpperReflectivity, byte[] Velocity, byte[]? Correlation)
{
    public const int Size = 600;
    public const double PixelMetres = 500;
    public const double HalfWidthMetres = Size * PixelMetres / 2;

    public static double Column(double xMetres) => Size / 2.0 + xMetres / PixelMetres;

    public static double Row(double yMetres) => Size / 2.0 - yMetres / PixelMetres;

    public static double XMetres(double column) => (column - Size / 2.0) * PixelMetres;

    public static double YMetres(double row) => (Size / 2.0 - row) * PixelMetres;
}

/// <summary>Pixel <c>v</c> stands for <c>Lowest + v / 255 × (Highest − Lowest)</c>. Values outside are clipped to 1 and 255.</summary>
public readonly record struct PixelScale(double Lowest, double Highest)
{
    public static PixelScale Reflectivity => new(-5, 35);

    public static PixelScale Velocity => new(-20, 20);

    public static PixelScale Correlation => new(0, 1.02);

    public byte Pixel(double value) =>
        double.IsNaN(value) ? (byte)0 : (byte)Math.Clamp(Math.Round((value - Lowest) / (Highest - Lowest) * 255), 1, 255);

    internal byte[] PixelsByCode(GateLayout layout)
    {
        var pixels = new byte[1 << (8 * layout.WordBytes)];
        for (var code = 0; code < pixels.Length; code++)
        {
            pixels[code] = Pixel(layout.Value(code));
        }

        return pixels;
    }
}
