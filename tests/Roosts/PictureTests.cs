using Roostcount.Findings.Drawing;
using Roostcount.Findings.Figures;
using Roostcount.Findings.Sites;
using SkiaSharp;

namespace Roostcount.Tests.Roosts;

public class PictureTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(256)]
    public void Another_decoder_reads_back_every_pixel_of_an_animation(int colours)
    {
        var random = new Random(colours);
        List<byte[]> pictures = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 300 * 200).Select(_ => (byte)random.Next(colours)).ToArray())];
        byte[] palette = [.. Enumerable.Range(0, 256).SelectMany(index => new byte[] { (byte)index, 0, 0 })];

        using var codec = SKCodec.Create(new MemoryStream(Gif.Of(300, 200, palette, pictures.Select(pixels => (pixels, TimeSpan.FromSeconds(0.4))))));

        Assert.Equal([400, 400, 400], codec.FrameInfo.Select(frame => frame.Duration));
        Assert.All(pictures, (pixels, index) => Assert.Equal(pixels, Frame(codec, index).Select(colour => colour.Red)));
    }

    [Fact]
    public async Task A_loop_is_centred_on_its_site_and_a_sheet_holds_it_and_needs_no_network()
    {
        const string Name = "</title><script>x</script>/..";
        using var lab = new Lab();
        Mornings.Simulate(lab.Scans, new(2020, 8, 1));
        (await lab.Process("2020-08-01", "2020-08-01")).Succeeded();
        var ring = (await lab.Run("export", "tracks")).Rows.MaxBy(row => row.Number("probability") * row.Number("track_birds"));
        (await lab.Run("site", "add", Name, "--at", $"{ring["lat"]},{ring["lon"]}")).Succeeded();

        Assert.Contains("3 scans of KDOX 2020-08-01", (await lab.Run("site", "loop", Name, "--out", lab.PathOf("loop.gif"))).Succeeded().Out);
        (await lab.Run("site", "sheet", Name, "--date", "2020-08-01", "--out", lab.PathOf("sheet.html"))).Succeeded();

        using var codec = SKCodec.Create(lab.PathOf("loop.gif"));
        var pixels = Frame(codec, 2);
        var near = pixels.Index().Select(pixel => (X: pixel.Index % 480 - 240.0, Y: pixel.Index / 480 - 286.0, Glow: Math.Max(0, pixel.Item.Red - pixel.Item.Blue))).Where(pixel => double.Hypot(pixel.X, pixel.Y) < 70).ToList();
        var glow = near.Sum(pixel => pixel.Glow);
        Assert.Equal(3, codec.FrameCount);
        Assert.True(glow > 0 && double.Hypot(near.Sum(pixel => pixel.X * pixel.Glow), near.Sum(pixel => pixel.Y * pixel.Glow)) / glow < 20, "The ring is not within 5 km of the middle.");
        var sheet = File.ReadAllText(lab.PathOf("sheet.html"));
        Assert.Contains(Convert.ToBase64String(File.ReadAllBytes(lab.PathOf("loop.gif"))), sheet);
        Assert.DoesNotMatch("<script|src=\"[^d]|href=|url\\(", sheet);
        (await lab.Run("site", "loop", Name, "--date", "2020-08-02", "--out", lab.PathOf("other.gif"))).Refused(1, "not been processed");
        (await lab.Run("site", "loop", Name, "--out", lab.PathOf("loop.png"))).Refused(2, ".gif");
    }

    [Theory]
    [InlineData(42.58, -80.43, Ink.Paper)]
    [InlineData(42.9, -80.6, Ink.Paper)]
    [InlineData(42.4, -80.0, Ink.Water)]
    [InlineData(43.55, -78.5, Ink.Water)]
    internal void Long_Point_and_Ontario_are_land_and_the_lakes_beside_them_are_water(double latitude, double longitude, Ink ground)
    {
        var site = new SiteTotal("KBUF", "2020", "x", latitude, longitude, 0, 0, 0) { Provisional = false, DaysLacking = 0 };

        var shapes = MapFigure.Of("map", [site], selected: "x").Shapes;

        var mark = shapes.First(shape => shape.Site == "x");
        var under = shapes.TakeWhile(shape => shape != mark).Last(shape => shape.Kind == ShapeKind.Area && Holds(shape, mark.Points));
        Assert.Equal(ground, under.Fill);
        Assert.Contains(shapes, shape => shape.Title == "selected");

        static bool Holds(Shape area, double[] point)
        {
            using var path = new SKPath();
            path.AddPoly([.. area.Points.Chunk(2).Select(pair => new SKPoint((float)pair[0], (float)pair[1]))]);
            return path.Contains((float)point[0], (float)point[1]);
        }
    }

    private static SKColor[] Frame(SKCodec codec, int index)
    {
        using var bitmap = new SKBitmap(codec.Info.Width, codec.Info.Height);
        Assert.Equal(SKCodecResult.Success, codec.GetPixels(bitmap.Info, bitmap.GetPixels(), new SKCodecOptions(index)));
        return bitmap.Pixels;
    }
}
