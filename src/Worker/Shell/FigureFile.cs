using Roostcount.Findings.Drawing;

namespace Roostcount.Worker.Shell;

/// <summary>Saves a figure as SVG or PNG, by the ending of the file's name.</summary>
internal static class FigureFile
{
    public static bool IsKnownFormat(string path) => IsSvg(path) || path.EndsWith(".png", StringComparison.OrdinalIgnoreCase);

    public static void Write(string path, Figure figure)
    {
        if (IsSvg(path))
        {
            OutputFile.WriteText(path, text => text.Write(FigureSvg.Of(figure).ToString().ReplaceLineEndings("\n")));
        }
        else
        {
            OutputFile.Write(path, stream => FigurePng.Write(figure, stream));
        }
    }

    private static bool IsSvg(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
}
