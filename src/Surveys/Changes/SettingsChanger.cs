using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Changes;

/// <summary>The side effects of a change of settings that the user has agreed to.</summary>
[Flags]
internal enum Consent
{
    None = 0,
    StaleScreening = 1,
    LeaveOutScreening = 2,
    ConvertOwnScales = 4,
    All = StaleScreening | LeaveOutScreening | ConvertOwnScales,
}

/// <param name="Changes">A sentence each; none if the database already follows the config.</param>
/// <param name="Costs">The screening that it sets back, a sentence each.</param>
internal sealed record SettingsOutcome(List<string> Changes, List<string> Costs, List<string> Moves);

/// <summary>
/// Puts the config's window, counting settings and seasons in force, and decides the days again. Applying the old config undoes it.
/// </summary>
internal sealed class SettingsChanger(
    Ledger ledger,
    DayKeeper dayKeeper,
    SurveyKeeper surveyKeeper,
    SurveyTotals totals,
    SurveyQueue queue,
    TimeProvider clock
)
{
    private const int MostChangesNamed = 5;

    /// <param name="stations">Whose seasons to fit; null for all.</param>
    /// <exception cref="ReviewException">It would set back screening without consent. Nothing was changed.</exception>
    public SettingsOutcome Apply(SurveyConfig config, IReadOnlyCollection<string>? stations, Consent consent, bool commit = true)
    {
        if (!ledger.Read(db => IsDue(db, config, stations) || ToConvert(db, consent).Count > 0))
        {
            return new([], [], []);
        }

        var outcome = ledger.Write((db, rules) => Apply(db, rules, config, stations, consent), commit);
        if (commit)
        {
            queue.TopUp();
        }

        return outcome;
    }

    /// <summary>Each way in which the config differs from what is in force, as a sentence with the fix.</summary>
    public List<string> Unapplied(SurveyConfig config) =>
        ledger.Read(db => new UnappliedSettings(config, ledger.Rules(db)).Of(StationsWithChangedSeasons(db, config, null)));

    /// <summary>The same for the window and the counting settings alone; null if they are in force.</summary>
    public string? UnappliedRules(SurveyConfig config) => new UnappliedSettings(config, ledger.Rules()).Of([]).FirstOrDefault();

    /// <summary>Each setting in which the rules in force differ from the config's, as in "counting.maxDbz from 30 to 35".</summary>
    public List<string> StoredChangesFrom(SurveyConfig config) => ledger.Rules().Today.ChangesFrom(config.Rules);

    private bool IsDue(RoostContext db, SurveyConfig config, IReadOnlyCollection<string>? stations)
    {
        var rules = ledger.Rules(db);
        var hasNewRules = config.StatesRules && (!rules.AreStored || rules.Today != config.Rules);
        return hasNewRules || StationsWithChangedSeasons(db, config, stations).Count > 0;
    }

    private static List<Survey> ToConvert(RoostContext db, Consent consent) =>
        consent.HasFlag(Consent.ConvertOwnScales) ? [.. db.Surveys.Where(survey => survey.OwnScale != null)] : [];

    private static List<string> StationsWithChangedSeasons(RoostContext db, SurveyConfig config, IReadOnlyCollection<string>? stations) =>
        [
            .. db
                .Surveys.Where(survey => config.StatesSeasons && survey.Absence != Absence.Merged)
                .AsEnumerable()
                .Where(survey => stations?.Contains(survey.Station) != false)
                .Where(survey => config.ChangedSeasonOf(survey) is not null)
                .Select(survey => survey.Station)
                .Distinct(),
        ];

    private SettingsOutcome Apply(
        RoostContext db,
        RulesInForce rules,
        SurveyConfig config,
        IReadOnlyCollection<string>? stations,
        Consent consent
    )
    {
        // A config that is not yet in force makes every total provisional. It is left out here, to show which totals were final.
        var before = totals.All(db, otherConfig: SurveyConfig.Unstated);
        var wasStale = StaleScreening(db);
        var wasIn = ScreenedInTotals(db);
        var changes = config.StatesRules
            ? config.Rules.ChangesFrom(rules.Today).ConvertAll(change => $"The config changes {change}.")
            : [];
        if (changes.Count > 0)
        {
            db.SettingsChanges.Add(new() { At = clock.UtcNow(), Settings = config.Rules.ToJson() });
            rules = rules with { Today = config.Rules };
        }

        foreach (var survey in ToConvert(db, consent))
        {
            survey.OwnScale = null;
            changes.Add($"{survey.Station} {survey.Season} is converted to today's mass or cross-section.");
        }

        var hasNewRules = changes.Count > 0;
        var refitted = StationsWithChangedSeasons(db, config, stations);
        foreach (var station in refitted)
        {
            changes.AddRange(surveyKeeper.FitToSeasons(db, station, config.Calendar));
        }

        db.SaveChanges();
        foreach (var survey in db.Surveys.Where(survey => hasNewRules || refitted.Contains(survey.Station)).ToList())
        {
            dayKeeper.Settle(db, rules, survey);
            SurveyAbsence.Refresh(db, db.Surveys.Find(survey.Id)!);
        }

        db.SaveChanges();
        (Consent Needs, int Days, string Cost)[] costs =
        [
            (Consent.StaleScreening, StaleScreening(db).Except(wasStale).Count(), "made stale, to be screened or imported again"),
            (Consent.LeaveOutScreening, wasIn.Except(ScreenedInTotals(db)).Count(), "left out of the totals, though kept"),
        ];
        var incurred = Array.FindAll(costs, cost => cost.Days > 0);
        var outcome = new SettingsOutcome(
            changes,
            [.. incurred.Select(cost => $"Screened days {cost.Cost}: {cost.Days:N0}.")],
            TotalsMoved.Between(before, totals.All(db, otherConfig: SurveyConfig.Unstated))
        );
        if (!Array.TrueForAll(incurred, cost => consent.HasFlag(cost.Needs)))
        {
            throw new ReviewException(
                Refusal.Conflict,
                $"{string.Join(" ", changes.Take(MostChangesNamed).Concat(outcome.Costs))} Nothing was changed. "
                    + "See all that it would do with `roostcount settings`, and do it with `roostcount settings --apply`."
            );
        }

        return outcome;
    }

    private static List<int> ScreenedInTotals(RoostContext db) =>
        [.. db.DaysInTotals().Where(day => day.ScreenedBirds != null).Select(day => day.Id)];

    private static List<int> StaleScreening(RoostContext db) =>
        [
            .. db.DaysInTotals()
                .Where(day => day.ScreenedBirds != null && day.Gap != null && day.Gap != Gap.NotJudged)
                .Select(day => day.Id),
        ];
}
