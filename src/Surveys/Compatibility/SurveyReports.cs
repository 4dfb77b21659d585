using Roostcount.Storage;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Surveys;

// Kept only for programs written against 1.0 and 1.1.
public sealed partial class SurveyReports
{
    public SurveyReports(Database database, SurveyLedger ledger, MeasurementSettings settings)
        : this(ledger.Ledger, ledger.SurveyTotals, settings) { }

    public static DateOnly MonthOf(DateOnly date) => Periods.MonthOf(date);

    /// <inheritdoc cref="Periods.WeekOf"/>
    public static DateOnly WeekOf(DateOnly date) => Periods.WeekOf(date);
}
