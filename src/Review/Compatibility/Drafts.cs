using Roostcount.Review.Surveys;
using Roostcount.Storage;

namespace Roostcount.Review.Screening;

// Kept only for programs written against 1.0 and 1.1.
public sealed partial class Drafts
{
    public Drafts(Database database, TimeProvider clock)
        : this(new SurveyLedger(database, new(new()), new(), clock).Ledger, clock) { }
}
