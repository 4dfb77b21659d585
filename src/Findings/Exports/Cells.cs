namespace Roostcount.Findings.Exports;

/// <summary>How numbers are rounded in every table.</summary>
internal static class Cells
{
    private const int DecimalsOfBirds = 2;

    public static double? Birds(double? birds) => birds is null ? null : Math.Round(birds.Value, DecimalsOfBirds);
}
