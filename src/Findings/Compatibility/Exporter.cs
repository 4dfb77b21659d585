using Roostcount.Findings;
using Roostcount.Radar.Sun;
using Roostcount.Review.Surveys;
using Roostcount.Storage;

namespace Roostcount.Review.Exports;

// Kept only for programs written against 1.0 and 1.1.
public sealed partial class Exporter
{
    public Exporter(Database database, SurveyLedger ledger, SurveyReports reports, ScanWindow window)
        : this(ledger, reports, new FindingsDesk(ledger.Ledger, ledger.SurveyTotals, reports, ledger.Studies, ledger.Settings, ledger.Clock), window) { }

    private Exporter(SurveyLedger ledger, SurveyReports reports, FindingsDesk findings, ScanWindow window)
        : this(
            ledger.Ledger,
            ledger.SurveyTotals,
            reports,
            findings,
            new RoostDesk(ledger.Ledger, ledger.Clock),
            new ChecksDesk(ledger.Ledger, ledger.SurveyTotals, findings, ledger.Settings),
            window
        )
    { }
}
