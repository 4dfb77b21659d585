using Roostcount.Storage;
using Roostcount.Surveys.Sites;

namespace Roostcount.Surveys.Keeping;

/// <summary>What has to be done to the content of an earlier release's database, once its tables are migrated.</summary>
internal sealed class Upgrades(UpgradeFromVersion1 fromVersion1, UpgradeOfRule ofRule)
{
    public static bool IsDue(RoostContext db) => UpgradeFromVersion1.IsDue(db) || UpgradeOfRule.IsDue(db);

    public void RunIfDue(RoostContext db)
    {
        if (!IsDue(db))
        {
            return;
        }

        fromVersion1.RunIfDue(db);
        if (UpgradeOfRule.IsDue(db))
        {
            ofRule.Run(db);
        }

        // Earlier releases found no site until someone looked.
        db.Surveys.Select(survey => survey.Station).Distinct().ToList().ForEach(station => SiteFinder.Run(db, station));
    }
}
