using Roostcount.Storage;

namespace Roostcount.Worker.Backups;

/// <summary>Questions about a database as a whole. They change nothing, and so do not go through the ledger's upgrade.</summary>
internal static class DatabaseContent
{
    public static bool IsEmpty(this Database database) =>
        !database.Read(db => db.Surveys.Any() || db.Reviewers.Any() || db.Imports.Any() || db.ImportRuns.Any() || db.Studies.Any() || db.SiteChanges.Any());

    /// <summary>As in "153 days and 30 reviews".</summary>
    public static string DescribeContent(this Database database) =>
        database.Read(db => $"{db.Days.Count()} days and {db.Reviews.Count()} reviews");
}
