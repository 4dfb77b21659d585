namespace Roostcount.Measurement.Studies;

/// <summary>What a study's draws should make most precise. Every aim leaves every total unbiased.</summary>
internal enum StudyAim
{
    /// <summary>Each year's total over the stations.</summary>
    Totals,

    /// <summary>The slope of those totals, to which the first and last years matter most.</summary>
    Trend,

    /// <summary>Each station's own totals.</summary>
    Stations,
}
