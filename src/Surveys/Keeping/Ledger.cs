using Roostcount.Storage;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Keeping;

/// <summary>
/// The way to the evidence, days and surveys. Each call is one transaction, and what an earlier release stored is upgraded before it.
/// </summary>
internal sealed class Ledger(Database database, Upgrades upgrade, SurveyConfig config, TimeProvider clock)
{
    public T Read<T>(Func<RoostContext, T> query)
    {
        T result = default!;
        var needsUpgrade = database.Read(db =>
        {
            if (Upgrades.IsDue(db))
            {
                return true;
            }

            result = query(db);
            return false;
        });
        if (!needsUpgrade)
        {
            return result;
        }

        database.Upgrade(upgrade.RunIfDue);
        return database.Read(query);
    }

    /// <summary>Changes evidence, under the rules in force. A database that has stored no rules yet takes the config's.</summary>
    /// <param name="commit">False tries the change and then takes it back.</param>
    public T Write<T>(Func<RoostContext, RulesInForce, T> change, bool commit = true) =>
        WriteWithoutRules(db => change(db, StoredRules(db)), commit);

    /// <summary>Changes what is no evidence, such as draws, drafts and sites. It puts no rules in force.</summary>
    public T WriteWithoutRules<T>(Func<RoostContext, T> change, bool commit = true) =>
        database.Write(
            db =>
            {
                upgrade.RunIfDue(db);
                return change(db);
            },
            commit
        );

    /// <inheritdoc cref="WriteWithoutRules{T}"/>
    public void WriteWithoutRules(Action<RoostContext> change) =>
        WriteWithoutRules(db =>
        {
            change(db);
            return true;
        });

    /// <summary>The stored rules, or the config's while none are stored.</summary>
    public RulesInForce Rules(RoostContext db) => RulesInForce.Load(db, config.Rules);

    /// <inheritdoc cref="Rules(RoostContext)"/>
    public RulesInForce Rules() => Read(Rules);

    public Wording Wording() => Settings.Wording.Of(Rules().Today);

    private RulesInForce StoredRules(RoostContext db)
    {
        var rules = Rules(db);
        if (!rules.AreStored)
        {
            db.SettingsChanges.Add(new() { At = clock.UtcNow(), Settings = rules.Today.ToJson() });
            db.SaveChanges();
        }

        return rules with
        {
            AreStored = true,
        };
    }
}
