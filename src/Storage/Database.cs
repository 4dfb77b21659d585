using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Roostcount.Storage.Sqlite;

namespace Roostcount.Storage;

/// <summary>
/// The way to the tables. Each call is one transaction, and writers take turns, also across processes,
/// so code in <see cref="Write{T}"/> never meets a concurrent change. Failures are <see cref="StorageException"/>s.
/// </summary>
public abstract class Database : IDisposable
{
    private readonly Lock _writing = new();

    /// <summary>Where it is, without any secret.</summary>
    public abstract string Description { get; }

    /// <summary>Opens the database, creating or migrating it if need be.</summary>
    public static Database Open(DataFolder folder)
    {
        folder.Prepare();
        var database = new SqliteDatabase(folder.DatabaseFile);
        database.Guarded(() =>
        {
            using var db = database.NewContext();
            db.Database.Migrate();
            return true;
        });
        return database;
    }

    public T Read<T>(Func<RoostContext, T> query) => InTransaction(query, writing: false, commit: false);

    /// <summary>Saves and commits all that <paramref name="change"/> did, or nothing if it throws.</summary>
    /// <param name="commit">False tries the change and then takes it back.</param>
    public T Write<T>(Func<RoostContext, T> change, bool commit = true)
    {
        lock (_writing)
        {
            return InTransaction(change, writing: true, commit);
        }
    }

    /// <inheritdoc cref="Write{T}"/>
    public void Write(Action<RoostContext> change) => Write(db =>
    {
        change(db);
        return true;
    });

#pragma warning disable CA1816 // Only the sealed classes of this assembly derive from it, and none has a finalizer.
    public abstract void Dispose();
#pragma warning restore CA1816

    private protected abstract RoostContext NewContext();

    private protected abstract DbTransaction Begin(DbConnection connection, bool writing);

    private protected abstract string Explain(DbException error);

    private T InTransaction<T>(Func<RoostContext, T> work, bool writing, bool commit) => Guarded(() =>
    {
        using var db = NewContext();
        db.ChangeTracker.QueryTrackingBehavior = writing ? QueryTrackingBehavior.TrackAll : QueryTrackingBehavior.NoTracking;
        db.Database.OpenConnection();
        using var transaction = Begin(db.Database.GetDbConnection(), writing);
        db.Database.UseTransaction(transaction);

        // A failure ends the whole transaction, and SQLite may already have done so itself.
        db.Database.AutoSavepointsEnabled = false;
        var result = work(db);
        if (commit)
        {
            db.SaveChanges();
            transaction.Commit();
        }

        return result;
    });

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not StorageException && (error as DbException ?? error.InnerException as DbException) is { } cause)
        {
            throw new StorageException(Explain(cause), error);
        }
    }
}
