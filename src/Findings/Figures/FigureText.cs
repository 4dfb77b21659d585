using Roostcount.Review;

namespace Roostcount.Findings.Figures;

/// <summary>What pointing at a part of a figure says.</summary>
internal static class FigureText
{
    /// <summary>As in "1,200 (900 to 1,600)".</summary>
    public static string Estimate(double? estimate, double? lower, double? upper)
    {
        if (estimate is null)
        {
            return "no estimate yet";
        }

        return lower is null ? $"{estimate:N0} (no interval yet)" : $"{estimate:N0} ({lower:N0} to {upper:N0})";
    }

    /// <summary>As in "lacks 2 days, has 1 stale".</summary>
    public static string Gaps(int lacking, int stale)
    {
        var lacks = lacking == 0 ? "lacks no day" : $"lacks {Vocabulary.Count(lacking, "day")}";
        return stale == 0 ? lacks : $"{lacks}, has {stale} stale";
    }
}
