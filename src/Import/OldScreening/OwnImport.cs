using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Settings;

namespace Roostcount.Import.OldScreening;

/// <summary>What a command adds to imported days is stored as an import too, so that it is listed and undone like one.</summary>
internal static class OwnImport
{
    /// <summary>Returns its id.</summary>
    public static int Begin(RoostContext db, DateTime now, string description, CountingRules rules, StoredSource? source = null)
    {
        var run = new ImportRun
        {
            At = now,
            Files = [description],
            Settings = rules.ToJson(),
            Source = source,
        };
        db.ImportRuns.Add(run);
        db.SaveChanges();
        return run.Id;
    }
}
