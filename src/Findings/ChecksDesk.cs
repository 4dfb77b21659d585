using Roostcount.Findings.Detector;
using Roostcount.Findings.Screeners;
using Roostcount.Findings.Seasons;
using Roostcount.Findings.Sensitivity;
using Roostcount.Findings.Studies;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;

namespace Roostcount.Findings;

/// <summary>What a journal's reviewer asks of some results.</summary>
/// <param name="Agreement">Of all the lab's screening, since its screeners are the same everywhere.</param>
internal sealed record Checks(ScreenerAgreement Agreement, List<DetectorRecord> Detector, SensitivityAnalysis Sensitivity);

/// <summary>How far the screeners agree, how the detector does, and what other rules would give. See docs/peer-review.md.</summary>
internal sealed class ChecksDesk(Ledger ledger, SurveyTotals totals, FindingsDesk findings, MeasurementSettings settings)
{
    public ScreenerAgreement Agreement(Selection selection) =>
        ScreenerAgreement.Of(PairedDays(selection), settings.Confidence);

    public WiderIntervals Wider() => ledger.Read(db => new WiderIntervals(db, ledger.Rules(db), settings.Confidence));

    public List<DetectorRecord> Detector(Selection selection) =>
        DetectorRecord.Of(BySeason(selection, (_, season) => (season.Facts.Total, DetectorDay.Of(season).ToList())), settings.Confidence);

    public SensitivityAnalysis Sensitivity(Selection selection) =>
        SensitivityOf(selection.Study is null ? null : findings.Answer(selection), BySeason(selection, SeasonVariants.Of));

    /// <summary>All three, with each season read once.</summary>
    /// <param name="answer">That of the selection's study, if it names one.</param>
    public Checks All(Selection selection, StudyAnswer? answer)
    {
        var seasons = BySeason(selection, (db, season) => (Days: DetectorDay.Of(season).ToList(), Variants: SeasonVariants.Of(db, season)));
        return new(
            Agreement(new()).Beside(PairedDays(selection).Count),
            DetectorRecord.Of(seasons.ConvertAll(season => (season.Variants.Total, season.Days)), settings.Confidence),
            SensitivityOf(answer, seasons.ConvertAll(season => season.Variants))
        );
    }

    private static SensitivityAnalysis SensitivityOf(StudyAnswer? answer, List<SeasonVariants> seasons) =>
        answer is null ? SensitivityAnalysis.Of(seasons) : SensitivityAnalysis.Of(answer, seasons);

    private List<PairedDay> PairedDays(Selection selection) => ledger.Read(db => PairedDay.Load(db, selection, ledger.Rules(db)));

    private List<T> BySeason<T>(Selection selection, Func<RoostContext, CheckedSeason, T> read) =>
        ledger.Read(db =>
        {
            var rules = ledger.Rules(db);
            return SeasonFacts.Load(db, totals, selection.RequireKnown(db)).Select(facts => read(db, CheckedSeason.Load(db, facts, rules))).ToList();
        });
}
