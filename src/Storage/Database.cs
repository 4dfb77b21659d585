using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Roostcount.Storage.Postgres;
using Roostcount.Storage.Sqlite;

namespace Roostcount.Storage;

public sealed record DatabaseSettings
{
    /// <summary>A PostgreSQL connection string or postgres:// address. Without one, SQLite is used, in the data folder.</summary>
    public string? Postgres { get; init; }

    public override string ToString() => Postgres is null ? "SQLite" : "PostgreSQL";
}

/// <summary>
/// The way to the tables. Each call is one transaction, and writers take turns, also across processes and machines,
/// so code in <see cref="Write{T}"/> never meets a concurrent change. Failures are <see cref="StorageException"/>s.
/// </summary>
public abstract class Database : IDisposable
{
    private readonly Lock _writing = new();

    /// <summary>Where it is, without any secret.</summary>
    public abstract string Description { get; }

    /// <summary>Opens the database, creating it if need be. An older one is backed up and then migrated.</summary>
    public static Database Open(DataFolder folder, DatabaseSettings? settings = null)
    {
        folder.Prepare();
        return Migrated(
            settings?.Postgres is { } connection
                ? new PostgresDatabase(connection)
                : new SqliteDatabase(folder.DatabaseFile, folder.Backups)
        );
    }

    /// <summary>Opens a SQLite file anywhere, as a backup is.</summary>
    public static Database OpenFile(string path) => Migrated(new SqliteDatabase(path, backups: null));

    /// <summary>
    /// Has EF Core load its services and its model, which takes a large part of a short command. It opens nothing, and may run on
    /// another thread while the program does something else.
    /// </summary>
    internal static void WarmUp(DatabaseSettings settings)
    {
        using RoostContext db = settings.Postgres is null
            ? new SqliteContext(SqliteContext.Options(""))
            : new PostgresContext(PostgresContext.Options(""));
        _ = db.Model;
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
    public void Write(Action<RoostContext> change) =>
        Write(db =>
        {
            change(db);
            return true;
        });

    /// <summary>Writes one moment of the database as a new SQLite file, while others go on using it.</summary>
    public virtual void BackUp(string path)
    {
        using var copy = OpenFile(path);
        copy.ReplaceWith(this);
    }

    /// <summary>Replaces every row with those of another database, in one transaction.</summary>
    public void ReplaceWith(Database source) =>
        source.Read(from =>
            Write(to =>
            {
                TableCopy.Replace(from, to);
                AfterCopy(to);
                return true;
            })
        );

    /// <summary>Reads all of it, where the engine does not check itself.</summary>
    /// <exception cref="StorageException">It is corrupt.</exception>
    public virtual void Verify() => Read(db => db.Surveys.Count());

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    internal abstract RoostContext NewContext();

    /// <summary>The failure as a user should read it; null if the database did not cause it.</summary>
    internal StorageException? Explained(Exception error) =>
        error as StorageException
        ?? (
            CauseOf(error) is { } cause
                ? new(Explain(cause), error) { IsCorruption = SqliteDatabase.IsCorruption(cause), MayPass = MayPass(cause) }
                : null
        );

    private protected abstract void Close();

    /// <summary>Opens the context's connection.</summary>
    private protected virtual void Connect(RoostContext db) => db.Database.OpenConnection();

    private protected abstract DbTransaction Begin(DbConnection connection, bool writing);

    /// <summary>Keeps other processes from migrating until it is disposed, or this one dies.</summary>
    private protected abstract IDisposable LockForMigration();

    /// <param name="isNew">There is nothing in it to back up.</param>
    internal abstract void Migrate(RoostContext db, bool isNew);

    private protected virtual void AfterCopy(RoostContext db) { }

    private protected abstract string Explain(DbException error);

    private protected virtual bool MayPass(DbException error) => false;

    private protected T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not StorageException && Explained(error) is { } explained)
        {
            throw explained;
        }
    }

    private static DbException? CauseOf(Exception? error) =>
        error is null ? null : error as DbException ?? CauseOf(error.InnerException);

    private static Database Migrated(Database database)
    {
        try
        {
            return database.Guarded(() =>
            {
                using var db = database.NewContext();
                if (database.NeedsMigration(db))
                {
                    using var exclusive = database.LockForMigration();
                    if (database.NeedsMigration(db))
                    {
                        database.Migrate(db, isNew: !db.Database.GetAppliedMigrations().Any());
                    }
                }

                return database;
            });
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private bool NeedsMigration(RoostContext db)
    {
        var (known, applied) = (db.Database.GetMigrations().ToList(), db.Database.GetAppliedMigrations().ToList());
        return applied.Except(known).Any()
            ? throw new StorageException(
                $"The database {Description} was written by a newer version of roostcount, and was left untouched. "
                    + "Upgrade roostcount."
            )
            : applied.Count < known.Count;
    }

    private T InTransaction<T>(Func<RoostContext, T> work, bool writing, bool commit) =>
        Guarded(() =>
        {
            using var db = NewContext();
            db.ChangeTracker.QueryTrackingBehavior = writing ? QueryTrackingBehavior.TrackAll : QueryTrackingBehavior.NoTracking;
            Connect(db);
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
}
