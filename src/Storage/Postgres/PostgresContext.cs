using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace Roostcount.Storage.Postgres;

internal sealed class PostgresContext(DbContextOptions<PostgresContext> options) : RoostContext(options)
{
    public static DbContextOptions<PostgresContext> Options(string connection) =>
        new DbContextOptionsBuilder<PostgresContext>().UseNpgsql(connection).Options;

    internal sealed class DesignFactory : IDesignTimeDbContextFactory<PostgresContext>
    {
        public PostgresContext CreateDbContext(string[] args) => new(Options("Host=localhost"));
    }
}
