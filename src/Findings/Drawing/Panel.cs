namespace Roostcount.Findings.Drawing;

/// <summary>The edges of a chart, without its labels.</summary>
internal sealed record Bounds(double Left, double Top, double Right, double Bottom);

/// <summary>One of a figure's small charts, which are laid out in rows.</summary>
internal sealed class Panel
{
    /// <summary>So many fit on a printed page.</summary>
    public const int MostInFigure = 12;

    private const double LeftMargin = 58;
    private const double RightMargin = 16;
    private const double TopMargin = 36;
    private const double BottomMargin = 24;
    private const double LabelWidth = 30;
    private const int MostLabelsSideBySide = 8;

    private readonly Sketch _sketch;
    private readonly double _left;
    private readonly double _top;
    private readonly double _width;
    private readonly double _height;
    private Axis _x = new(0, 1, []);
    private Axis _y = new(0, 1, []);

    public Panel(Sketch sketch, int index, int count)
    {
        var columns = Columns(count, sketch);
        var rowHeight = RowHeight(count);
        _sketch = sketch;
        _left = index % columns * sketch.Width / columns + LeftMargin;
        _top = index / columns * rowHeight + TopMargin;
        _width = sketch.Width / columns - LeftMargin - RightMargin;
        _height = rowHeight - TopMargin - BottomMargin;
    }

    /// <summary>The only chart of a figure that has a size of its own.</summary>
    public Panel(Sketch sketch, Bounds bounds)
    {
        _sketch = sketch;
        _left = bounds.Left;
        _top = bounds.Top;
        _width = bounds.Right - bounds.Left;
        _height = bounds.Bottom - bounds.Top;
    }

    /// <summary>How many labels its x axis has room for.</summary>
    public int MostTicks
    {
        get
        {
            // A wide panel reads better with a third of its room left empty.
            var room = (int)(_width / LabelWidth);
            return room > MostLabelsSideBySide ? room * 2 / 3 : room;
        }
    }

    public static double HeightOf(int count, Sketch sketch) => Math.Ceiling((double)count / Columns(count, sketch)) * RowHeight(count);

    public void Head(string title, string? subtitle, bool isProvisional)
    {
        // The page sets text a fifth larger than paper does, and its font may be a wide one.
        const double MarkWidth = 72;
        _sketch.Text(_left, _top - 22, title, size: 11);
        if (isProvisional)
        {
            _sketch.Text(_left, _top - 9, "provisional", Ink.Second, size: Sketch.SmallText);
        }

        if (subtitle is not null)
        {
            _sketch.Text(_left + (isProvisional ? MarkWidth : 0), _top - 9, subtitle, Ink.Quiet, size: Sketch.SmallText);
        }
    }

    /// <summary>Writes a few words in place of a chart.</summary>
    public void Say(string text) => _sketch.Text(_left + _width / 2, _top + _height / 2, text, Ink.Quiet, Anchor.Middle);

    public void Frame(Axis x, Axis y, string unit = "")
    {
        _x = x;
        _y = y;
        foreach (var (at, label) in y.Ticks)
        {
            _sketch.Line([At(x.Low, at), At(x.High, at)], Ink.Faint, 0.5);
            _sketch.Text(_left - 4, At(x.Low, at).Y + 3, label, Ink.Quiet, Anchor.End, Sketch.SmallText);
        }

        _sketch.Line([At(x.Low, y.Low), At(x.High, y.Low)], Ink.Quiet, 0.75);
        foreach (var (at, label) in x.Ticks)
        {
            var (across, down) = At(at, y.Low);
            _sketch.Line([(across, down), (across, down + 3)], Ink.Quiet, 0.75);
            _sketch.Text(across, down + 14, label, Ink.Quiet, Anchor.Middle, Sketch.SmallText);
        }

        _sketch.Text(_left - LeftMargin + 13, _top + _height / 2, unit, Ink.Quiet, Anchor.Middle, Sketch.SmallText, isTurned: true);
    }

    public (double X, double Y) At(double x, double y) =>
        (_left + _x.ShareOf(x) * _width, _top + (1 - Math.Clamp(_y.ShareOf(y), 0, 1)) * _height);

    private static int Columns(int count, Sketch sketch) =>
        count switch
        {
            _ when sketch.Width < Figure.FullWidth => 1,
            1 => 1,
            <= 4 => 2,
            _ => 3,
        };

    private static double RowHeight(int count) =>
        count switch
        {
            1 => 280,
            <= 4 => 220,
            _ => 180,
        };
}
