namespace Roostcount.Findings.Exports;

/// <summary>How numbers and times are rounded in every table.</summary>
internal static class Cells
{
    private const int DecimalsOfBirds = 2;
    private const int DecimalsOfOthers = 4;

    public static double? Birds(double? birds) => birds is null ? null : Math.Round(birds.Value, DecimalsOfBirds);

    // Adding zero turns a negative zero into a plain one.
    public static double? Rounded(double? value) => value is { } number ? Math.Round(number, DecimalsOfOthers) + 0.0 : null;

    public static string? Time(TimeOnly? time) => time is null ? null : $"{time:HH:mm}";
}
