using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Settings;

/// <summary>The rules that a database's totals follow. They are stored, so that every process decides a day alike.</summary>
/// <param name="First">The first that were stored. Evidence that did not record its own settings is taken to rest on these.</param>
internal sealed record RulesInForce(CountingRules Today, CountingRules First, bool AreStored)
{
    /// <param name="otherwise">For a database that has stored none yet.</param>
    public static RulesInForce Load(RoostContext db, CountingRules? otherwise = null)
    {
        var changes = db.SettingsChanges.OrderBy(change => change.Id).Select(change => change.Settings).ToList();
        otherwise ??= CountingRules.Default;
        return changes.Count == 0
            ? new(otherwise, otherwise, AreStored: false)
            : new(CountingRules.Parse(changes[^1]), CountingRules.Parse(changes[0]), AreStored: true);
    }

    /// <summary>The rules for one survey. A survey from version 1.0 may keep a cross-section of its own.</summary>
    public RulesInForce For(Survey? survey) =>
        survey?.OwnScale is { } own
            ? this with
            {
                Today = Today.WithScaleOf(Behind(own)),
                First = First.WithScaleOf(Behind(own)),
            }
            : this;

    /// <summary>The rules that a piece of evidence was made under, from the settings stored with it.</summary>
    public CountingRules Behind(string? settings) => settings is null ? First : CountingRules.Parse(settings);

    /// <summary>What to multiply the birds of evidence by, to bring them from these stored settings to today's cross-section.</summary>
    public double ScaleOf(string? settings) => Today.ScaleFrom(Behind(settings));

    /// <summary>Whether its birds, once scaled, are those that today's settings would count.</summary>
    public bool CountLike(string? settings) => Today.CountsLike(Behind(settings));
}
