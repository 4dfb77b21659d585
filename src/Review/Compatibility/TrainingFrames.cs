using Roostcount.Radar.Sun;
using Roostcount.Review.Frames;
using Roostcount.Review.Surveys;
using Roostcount.Storage;

namespace Roostcount.Review.Exports;

// Kept only for programs written against 1.0 and 1.1.
public sealed partial class TrainingFrames
{
    public TrainingFrames(Database database, DayScans scans, ScanWindow window)
        : this(new SurveyLedger(database, new(window), new(), TimeProvider.System).Ledger, scans, window) { }
}
