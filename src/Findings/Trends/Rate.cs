using Roostcount.Measurement.Findings;

namespace Roostcount.Findings.Trends;

/// <summary>A rate of change. The screening interval is for what screening every day would give; the other also holds the scatter between years.</summary>
internal sealed record Rate(double Estimate, double Lower, double Upper, double ScreeningLower, double ScreeningUpper)
{
    private const int YearsInDecade = 10;

    // From this size on, a decimal says nothing.
    private const double LeastWhole = 9.95;

    // Intervals that pass these bounds hold every change that birds could make.
    private const double MostPercentPerYear = 1000;
    private const double MostDaysPerDecade = 1000;
    private const string CannotTell = "no clear change: the years are too few or too uncertain to tell";

    /// <summary>In percent a year, from a slope of logarithms.</summary>
    public static Rate OfLogs(Slope slope) => Of(slope.Converted(PercentOf));

    /// <summary>The change in percent that a difference of logarithms makes.</summary>
    public static double PercentOf(double log) => 100 * (Math.Exp(log) - 1);

    public static double LogOf(double percent) => Math.Log(1 + percent / 100);

    /// <summary>In days a decade, from a slope of days a year.</summary>
    public static Rate OfDays(Slope slope) => Of(slope.Converted(perYear => YearsInDecade * perYear));

    public string AsPercentPerYear() =>
        Direction() switch
        {
            0 when Lower == Upper => "no change",
            0 when Upper > MostPercentPerYear => CannotTell,
            0 => $"no clear change: between a fall of {Size(Lower)}% and a rise of {Size(Upper)}% a year",
            var sign => $"a {(sign > 0 ? "rise" : "fall")} of {Size(Estimate)}% a year ({Between("%")})",
        };

    public string AsDaysPerDecade() =>
        Direction() switch
        {
            0 when Lower == Upper => "no change",
            0 when Upper - Lower > MostDaysPerDecade => CannotTell,
            0 => $"no clear change: between {Size(Lower)} days earlier and {Size(Upper)} days later a decade",
            var sign => $"{Size(Estimate)} days {(sign > 0 ? "later" : "earlier")} a decade ({Between("")})",
        };

    private static Rate Of(Slope slope) =>
        new(slope.PerYear, slope.Interval.Lower, slope.Interval.Upper, slope.Screening.Lower, slope.Screening.Upper);

    private static string Size(double value) => Math.Abs(value) < LeastWhole ? $"{Math.Abs(value):0.0}" : $"{Math.Abs(value):N0}";

    /// <summary>1 or -1 if the whole interval lies on that side of zero, and otherwise 0.</summary>
    private int Direction() => Lower > 0 ? 1 : Upper < 0 ? -1 : 0;

    private string Between(string unit) =>
        Lower > 0 ? $"between {Size(Lower)}{unit} and {Size(Upper)}{unit}" : $"between {Size(Upper)}{unit} and {Size(Lower)}{unit}";
}
