using Roostcount.Radar.Sun;
using Roostcount.Review.Frames;
using Roostcount.Review.Surveys;
using Roostcount.Storage;

namespace Roostcount.Review.Screening;

// Kept only for programs written against 1.0 and 1.1.
public sealed partial class ScreeningDesk
{
    public ScreeningDesk(Database database, SurveyLedger ledger, PreparedDays prepared, ScanWindow window, TimeProvider clock)
        : this(
            new DayViewer(ledger.Ledger, window),
            new ReviewRecorder(ledger.Ledger, ledger.DayKeeper, ledger.SurveyQueue, ledger.SurveyTotals),
            prepared,
            clock
        )
    { }
}
