using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Roostcount.Storage.Sqlite;

/// <summary>One file in the data folder. Several processes on one machine may share it.</summary>
internal sealed class SqliteDatabase : Database
{
    private readonly string _path;
    private readonly string _connection;
    private readonly DbContextOptions<SqliteContext> _options;

    public SqliteDatabase(string path)
    {
        _path = path;
        _connection = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 60 }.ToString();
        _options = SqliteContext.Options(_connection);
    }

    public override string Description => _path;

    public override void Dispose()
    {
        using var connection = new SqliteConnection(_connection);
        SqliteConnection.ClearPool(connection);
    }

    private protected override RoostContext NewContext() => new SqliteContext(_options);

    // A transaction that is not deferred takes the write lock at once, so what it reads stays true until it commits.
    private protected override DbTransaction Begin(DbConnection connection, bool writing) =>
        ((SqliteConnection)connection).BeginTransaction(deferred: !writing);

    private protected override string Explain(DbException error) => (error as SqliteException)?.SqliteErrorCode switch
    {
        5 or 6 => $"The database {_path} stayed locked for a minute. Close any other program that has it open, and try again.",
        8 or 14 => $"The database {_path} cannot be written. Give this user write access to it and its folder, or choose another --data.",
        10 or 13 => $"The database {_path} could not be written, most likely because the disk is full. Nothing stored is lost. Free some space and try again.",
        11 or 26 => $"The database {_path} is corrupt, or is not a roostcount database. Move it aside and restore a backup.",
        _ => $"The database {_path} failed: {error.Message}",
    };
}
