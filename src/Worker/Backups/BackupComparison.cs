using Microsoft.EntityFrameworkCore;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Surveys.Settings;

namespace Roostcount.Worker.Backups;

/// <summary>What replacing a database with a backup would undo.</summary>
internal static class BackupComparison
{
    private static readonly Work[] KindsOfWork =
    [
        new("review", "reviews", db => db.Reviews.Where(review => !review.IsImported).Select(review => review.At)),
        new("import", "imports", db => db.ImportRuns.Where(run => run.Settings != null).Select(run => run.At)),
        new("acceptance", "acceptances", db => db.Acceptances.AsEnumerable().Select(one => one.Signature.At)),
        new("season set aside", "seasons set aside", db => db.SetAsides.AsEnumerable().Select(one => one.Signature.At)),
        new("change to a study", "changes to studies", db => db.Studies.AsEnumerable().SelectMany(study => study.Changes).Select(one => one.Signature.At)),
        new("change to a site", "changes to sites", db => db.SiteChanges.AsEnumerable().Select(one => one.Signature.At)),
        new("second review", "second reviews", db => db.SecondReviews.Select(one => one.At)),
        new("settlement", "settlements", db => db.Settlements.AsEnumerable().Select(one => one.Signature.At)),
        new("withdrawal", "withdrawals", db => db.Withdrawals.AsEnumerable().Select(one => one.Signature.At)),
    ];

    /// <summary>
    /// People's work that the backup lacks, as in "3 reviews". Counts are left out, since they can be made again.
    /// </summary>
    public static List<string> WorkMissingFrom(Database backup, Database current)
    {
        List<string> missing = [];
        foreach (var work in KindsOfWork)
        {
            // Ids are used again after a restore, so things are told apart by when they were made.
            var kept = backup.Read(db => work.Times(db).ToLookup(Millisecond));
            var present = current.Read(db => work.Times(db).CountBy(Millisecond).ToList());
            var lost = present.Sum(same => Math.Max(0, same.Value - kept[same.Key].Count()));
            if (lost > 0)
            {
                missing.Add(lost == 1 ? $"1 {work.One}" : $"{lost:N0} {work.Several}");
            }
        }

        return missing;

        // PostgreSQL keeps times less finely than SQLite does.
        static long Millisecond(DateTime time) => time.Ticks / TimeSpan.TicksPerMillisecond;
    }

    /// <summary>What else the backup would change, as sentences: the settings in force, and the counts made since.</summary>
    public static List<string> OtherChanges(Database backup, Database current)
    {
        var then = backup.Read(db => RulesInForce.Load(db));
        var now = current.Read(db => RulesInForce.Load(db));
        List<string> changes =
            then.AreStored && now.AreStored
                ? [.. then.Today.ChangesFrom(now.Today).Select(change => $"The backup changes {change}.")]
                : [];
        var lost = current.Read(db => db.Tries.Count()) - backup.Read(db => db.Tries.Count());
        if (lost > 0)
        {
            changes.Add($"The backup lacks {Vocabulary.Count(lost, "radar count")}, which `roostcount run` makes again.");
        }

        return changes;
    }

    /// <summary>
    /// Makes the backup agree with today's database on who may sign in, and who has. Returns the names that it would have let back in.
    /// </summary>
    public static List<string> CarryReviewers(Database current, Database backup)
    {
        var today = current.Read(db => db.Reviewers.OrderBy(reviewer => reviewer.Id).ToList());
        var signIns = current.Read(db => db.SignIns.ToList());
        return backup.Write(db =>
        {
            db.SignIns.ExecuteDelete();
            db.SignIns.AddRange(signIns);
            var stored = db.Reviewers.ToDictionary(reviewer => reviewer.TokenHash);
            List<string> revoked = [];
            foreach (var reviewer in today)
            {
                if (!stored.TryGetValue(reviewer.TokenHash, out var old))
                {
                    reviewer.Id = 0;
                    db.Reviewers.Add(reviewer);
                }
                else if (old.RevokedAt is null && reviewer.RevokedAt is not null)
                {
                    old.RevokedAt = reviewer.RevokedAt;
                    revoked.Add(old.Name);
                }
            }

            return revoked;
        });
    }

    /// <param name="Times">When each piece of it was made.</param>
    private sealed record Work(string One, string Several, Func<RoostContext, IEnumerable<DateTime>> Times);
}
