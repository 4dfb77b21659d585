namespace Roostcount.Findings.Exports;

/// <summary>How numbers and times are rounded in every table.</summary>
internal static class Cells
{
    private const int DecimalsOfBirds = 2;

    public static double? Birds(double? birds) => birds is null ? null : Math.Round(birds.Value, DecimalsOfBirds);

    public static string? Time(TimeOnly? time) => time is null ? null : $"{time:HH:mm}";
}
