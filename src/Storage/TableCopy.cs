using Microsoft.EntityFrameworkCore;

namespace Roostcount.Storage;

/// <summary>Copies every table, with its keys, between two databases of the same version.</summary>
internal static class TableCopy
{
    private const int RowsAtOnce = 2000;

    public static void Replace(RoostContext from, RoostContext to)
    {
        // A table comes after those that it refers to.
        (Action Clear, Action Fill)[] tables =
        [
            Of(db => db.Surveys),
            Of(db => db.Days),
            Of(db => db.Tracks),
            Of(db => db.Draws),
            Of(db => db.Reviews),
            Of(db => db.Drafts),
            Of(db => db.Imports),
            Of(db => db.Reviewers),
            Of(db => db.SignIns),
            Of(db => db.Tries),
            Of(db => db.ImportRuns),
            Of(db => db.ImportEntries),
            Of(db => db.Withdrawals),
            Of(db => db.Showings),
            Of(db => db.Acceptances),
            Of(db => db.SetAsides),
            Of(db => db.SetAsideNames),
            Of(db => db.SettingsChanges),
            Of(db => db.Sites),
            Of(db => db.SiteChanges),
            Of(db => db.Bulletins),
            Of(db => db.SecondReviews),
            Of(db => db.Settlements),
            Of(db => db.VariantCounts),
            Of(db => db.Studies),
            Of(db => db.StudySeasons),
            Of(db => db.StudyRounds),
            Of(db => db.StudyPlans),
            Of(db => db.StudyDraws),
            Of(db => db.StudyParts),
        ];
        if (tables.Length != to.Model.GetEntityTypes().Count())
        {
            throw new InvalidOperationException("A table is missing from the copy.");
        }

        Array.ForEach([.. tables.Reverse()], table => table.Clear());
        Array.ForEach(tables, table => table.Fill());

        (Action, Action) Of<T>(Func<RoostContext, DbSet<T>> table)
            where T : class => (() => table(to).ExecuteDelete(), () => Fill(table(from), to));
    }

    private static void Fill<T>(IQueryable<T> rows, RoostContext to)
        where T : class
    {
        foreach (var some in rows.AsEnumerable().Chunk(RowsAtOnce))
        {
            to.AddRange(some);
            to.SaveChanges();
            to.ChangeTracker.Clear();
        }
    }
}
