using Roostcount.Findings.Sites;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using static Roostcount.Findings.Exports.Cells;

namespace Roostcount.Findings.Exports;

/// <summary>The columns of totals, sums, months and weeks.</summary>
internal static class TotalTables
{
    public static readonly CsvTable<SurveyTotal> Totals = new()
    {
        { "station", total => total.Station },
        { "season", total => total.Season },
        { "estimate", total => Birds(total.Estimate) },
        { "lower", total => Birds(total.Lower) },
        { "upper", total => Birds(total.Upper) },
        { "confidence", total => total.Confidence },
        { "days_processed", total => total.DaysProcessed },
        { "days_screened", total => total.DaysScreened },
        { "days_without_data", total => total.DaysWithoutData },
        { "confirmed_birds", total => Birds(total.ConfirmedBirds) },
        { "detector_birds", total => Birds(total.DetectorBirds) },
        { "provisional", total => total.Provisional },
        { "first_date", total => total.FirstDate },
        { "last_date", total => total.LastDate },
        { "days_failed", total => total.DaysFailed },
        { "days_not_judged", total => total.DaysNotJudged },
        { "days_not_searched", total => total.DaysUnsearched },
        { "days_outside", total => total.DaysOutside },
        { "outside_birds", total => Birds(total.OutsideBirds) },
        { "usable_draws", total => total.UsableDraws },
        { "waiting_draws", total => total.Waiting.Count },
        { "simulated", total => total.TrueBirds is not null },
        { "why_provisional", total => string.Join(" ", total.Reasons) },
        { "days_lacking", total => total.DaysLacking },
        { "days_stale", total => total.DaysStale },
        { "days_accepted", total => total.DaysAccepted },
        { "accepted_because", total => string.Join(" | ", total.Acceptances.Select(one => one.Reason)) },
        { "days_partial", total => total.DaysPartial },
        { "filled_estimate", total => Birds(total.Filled?.Estimate) },
        { "filled_lower", total => Birds(total.Filled?.Lower) },
        { "filled_upper", total => Birds(total.Filled?.Upper) },
        { "missed_birds", total => Birds(total.Missed?.Estimate) },
        { "missed_lower", total => Birds(total.Missed?.Lower) },
        { "missed_upper", total => Birds(total.Missed?.Upper) },
        { "days_extra", total => total.DaysExtra },
        { "part_of_study", total => total.IsPartOfStudy ? total.Study : null },
        { "screeners_lower", total => Birds(total.Wider?.Lower) },
        { "screeners_upper", total => Birds(total.Wider?.Upper) },
        { "screeners_note", total => total.Wider?.Note },
    };

    public static readonly CsvTable<SumBothWays> Sums = new()
    {
        { "stations", row => string.Join(" ", row.Sum.Stations) },
        { "seasons", row => string.Join(" ", row.Sum.Seasons) },
        { "estimate", row => Birds(row.Sum.Estimate) },
        { "lower", row => Birds(row.Sum.Lower) },
        { "upper", row => Birds(row.Sum.Upper) },
        { "confidence", row => row.Sum.Confidence },
        { "surveys", row => row.Sum.Surveys },
        { "confirmed_birds", row => Birds(row.Sum.ConfirmedBirds) },
        { "detector_birds", row => Birds(row.Sum.DetectorBirds) },
        { "provisional", row => row.Sum.Provisional },
        { "days_lacking", row => row.Sum.DaysLacking },
        { "days_stale", row => row.Sum.DaysStale },
        { "days_accepted", row => row.Sum.DaysAccepted },
        { "why_provisional", row => WhyProvisional(row.Sum) },
        { "repeated_birds", row => Birds(row.RepeatedBirds) },
        { "estimate_once", row => Birds(row.EstimateOnce) },
        { "lower_once", row => Birds(row.LowerOnce) },
        { "upper_once", row => Birds(row.UpperOnce) },
    };

    public static readonly CsvTable<(SurveyTotal Total, Subtotal Part)> Subtotals = new()
    {
        { "station", row => row.Total.Station },
        { "season", row => row.Total.Season },
        { "first_date", row => row.Part.FirstDate },
        { "last_date", row => row.Part.LastDate },
        { "estimate", row => Birds(row.Part.Estimate) },
        { "lower", row => Birds(row.Part.Lower) },
        { "upper", row => Birds(row.Part.Upper) },
        { "confidence", row => row.Total.Confidence },
        { "days_processed", row => row.Part.DaysProcessed },
        { "days_screened", row => row.Part.DaysScreened },
        { "days_outside", row => row.Part.DaysOutside },
        { "confirmed_birds", row => Birds(row.Part.ConfirmedBirds) },
        { "detector_birds", row => Birds(row.Part.DetectorBirds) },
        { "provisional", row => row.Total.Provisional },
        { "days_lacking", row => row.Part.DaysLacking },
        { "days_stale", row => row.Part.DaysStale },
        { "days_accepted", row => row.Part.DaysAccepted },
    };

    // A spreadsheet's cell holds 32,767 characters, and a sum may have a thousand surveys.
    private static string WhyProvisional(SurveySum sum)
    {
        const int MostNamed = 10;
        var more =
            sum.Reasons.Count > MostNamed ? $" And {sum.Reasons.Count - MostNamed} more: see `roostcount export totals`." : "";
        return string.Join(" ", sum.Reasons.Take(MostNamed)) + more;
    }
}
