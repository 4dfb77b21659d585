using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Changes;

/// <param name="Lines">What was ruled on, a sentence each.</param>
internal sealed record RulingOutcome(List<string> Lines, List<string> Moves);

/// <summary>
/// What only a person may say of a survey: that its gaps are acceptable, or that it is not wanted. Both can be taken back.
/// </summary>
internal sealed class SurveyRulings(Ledger ledger, SurveyTotals totals, SurveyQueue queue, StudyQueue studies)
{
    /// <summary>Accepts the past days, between these dates, that are unknown or stale now.</summary>
    /// <param name="version">The version of the gaps that the person was shown. If they have changed since, none is accepted.</param>
    public RulingOutcome Accept(
        Selection selection,
        (DateOnly First, DateOnly Last) dates,
        Signature signature,
        string? version = null,
        bool commit = true
    )
    {
        Require.That(
            !string.IsNullOrWhiteSpace(signature.Reason) && signature.Reason != "TEXT",
            "Give the reason why these days are acceptable, in your own words."
        );
        var outcome = Rule(selection, signature, commit, db =>
        {
            // A study's season that has no days is not stored, so a name that excuses one is no slip.
            var excused = selection.Study is null || dates != (DateOnly.MinValue, DateOnly.MaxValue) ? [] : StudyDesk.Excuse(db, selection, signature);
            var surveys = (excused.Length > 0 ? selection : selection.RequireKnown(db)).From(db);
            var shown = surveys.ConvertAll(totals.Reader(db).Invoke);
            return [.. excused, .. surveys.Zip(shown).SelectMany(one => AcceptIn(db, one.First, one.Second))];
        });
        if (commit)
        {
            studies.TopUp();
        }

        return outcome;

        string[] AcceptIn(RoostContext db, Survey survey, SurveyTotal total)
        {
            if (version is not null && version != total.GapsVersion)
            {
                throw new ReviewException(
                    Refusal.Conflict,
                    "The days to accept have changed since you saw them. Look at them again."
                );
            }

            var open = total.Gaps.Within(dates.First, dates.Last).Runs.Where(run => run.Acceptance is null).ToList();
            return open.Count == 0 ? [] : [Accept(db, survey, open, signature)];
        }
    }

    /// <param name="within">If given, the acceptance must be of this survey.</param>
    public RulingOutcome WithdrawAcceptance(int id, Signature signature, Survey? within = null, bool commit = true) =>
        Rule(new(), signature, commit, db =>
        {
            var acceptance = db.Acceptances.SingleOrDefault(one => one.Id == id);
            var exists = acceptance is not null && (within is null || IsOf(acceptance, within));
            EvidenceDesk.StoreWithdrawal(db, Withdrawable.Acceptance, id, signature, exists);
            db.Surveys.Where(survey => survey.Station == acceptance!.Station).ToList().ForEach(survey => Refresh(db, survey));
            return
            [
                $"Acceptance {id}, of {Vocabulary.Count(acceptance!.Days.Count, "day")} at {acceptance.Station}, is withdrawn.",
            ];
        });

    public RulingOutcome SetAside(Selection selection, Signature signature)
    {
        var outcome = Rule(selection, signature, commit: true, db => SettingAside.Away(db, selection, signature));
        studies.TopUp();
        return outcome;
    }

    public RulingOutcome BringBack(Selection selection, Signature signature)
    {
        var outcome = Rule(selection, signature, commit: true, db => SettingAside.Back(db, selection, signature));
        queue.TopUp(selection.Stations);
        return outcome;
    }

    private static bool IsOf(Acceptance acceptance, Survey survey) =>
        acceptance.Station == survey.Station && acceptance.Days.Any(day => day.Date >= survey.FirstDate && day.Date <= survey.LastDate);

    private static string Accept(RoostContext db, Survey survey, List<GapRun> open, Signature signature)
    {
        var state = SurveyState.Load(db, survey);
        var days = open.SelectMany(run => run.Dates())
            .Select(date => new AcceptedDay(date, SurveyGaps.KeyOf(state.Days[state.UnitOf(date)])));
        var acceptance = new Acceptance
        {
            Station = survey.Station,
            Days = [.. days],
            Signature = signature,
        };
        db.Acceptances.Add(acceptance);
        Refresh(db, survey);
        var named = open.GroupBy(run => run.Gap).Select(GapReasons.Describe);
        return $"{survey.Station} {survey.Season}, acceptance {acceptance.Id}: {string.Join(" ", named)}";
    }

    /// <summary>Brings the survey's summary up to date. No day has changed, so the scorer needs no refit.</summary>
    private static void Refresh(RoostContext db, Survey survey)
    {
        db.SaveChanges();
        survey.Summary = survey.Summary is null ? null : SurveySummary.Of(db, SurveyState.Load(db, survey)).ToJson();
    }

    private RulingOutcome Rule(Selection selection, Signature signature, bool commit, Func<RoostContext, List<string>> rule)
    {
        Require.PlainText(signature.Reason);
        return ledger.Write(
            (db, _) =>
            {
                var before = totals.MovedBy(db, selection);
                var lines = rule(db);
                db.SaveChanges();
                return new RulingOutcome(lines, TotalsMoved.Between(before, totals.MovedBy(db, selection)));
            },
            commit
        );
    }
}
