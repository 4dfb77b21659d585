using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace Roostcount.Storage.Sqlite;

internal sealed class SqliteContext(DbContextOptions<SqliteContext> options) : RoostContext(options)
{
    public static DbContextOptions<SqliteContext> Options(string connection) =>
        new DbContextOptionsBuilder<SqliteContext>().UseSqlite(connection).Options;

    internal override void InsertAll<T>(IReadOnlyList<T> rows) =>
        SqliteInserts.Insert(Database.GetDbConnection(), Model.FindEntityType(typeof(T))!, rows);

    internal sealed class DesignFactory : IDesignTimeDbContextFactory<SqliteContext>
    {
        public SqliteContext CreateDbContext(string[] args) => new(Options("Data Source=:memory:"));
    }
}
