namespace Roostcount.Review.Exports;

public enum ExportKind
{
    Totals,
    Days,
    Tracks,
    Draws,
    Months,
    Weeks,
    Sums,
    Sites,
    Overlaps,
    Timing,
    Curve,
    Trends,
    Study,
    Roosts,
    Reviews,
    Agreement,
    Detector,
    Sensitivity,
}
