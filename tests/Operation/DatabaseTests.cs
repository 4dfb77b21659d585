using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Roostcount.Storage;

namespace Roostcount.Tests.Operation;

public sealed class DatabaseTests : IDisposable
{
    private readonly Lab _lab = new();

    private string DatabaseFile => new DataFolder(_lab.Data).DatabaseFile;

    public void Dispose() => _lab.Dispose();

    private static object Sql(string path, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    // Each release adds a pair of files to tests/Released, and none is ever changed.
    [Theory]
    [InlineData("1.0.0", 2, 30)]
    [InlineData("1.1.0", 13, 15)]
    [InlineData("1.2.0", 12, 15)]
    public async Task A_database_of_an_earlier_release_opens_whole(string release, int seasons, int budgetInItsConfig)
    {
        _lab.Set("measurement.budget", budgetInItsConfig);
        var stored = Path.Combine(Needs.Repository, "tests", "Released", release);
        Directory.CreateDirectory(_lab.Data);
        File.Copy(stored + ".db", DatabaseFile);
        Sql(DatabaseFile, "UPDATE Surveys SET Summary = NULL");

        var expected = Csv.Parse(File.ReadAllText(stored + "-totals.csv"));
        var totals = (await _lab.Run("export")).Rows;

        Assert.Equal(seasons, totals.Count);
        Assert.All(expected.Zip(totals), pair =>
            Assert.All(pair.First.Take(12), cell => Assert.Equal(cell.Value, pair.Second[cell.Key]))
        );
        Assert.Contains((await _lab.Run("export", "tracks")).Rows, row => row["added"] == "true" && row["notes"] == "simulated");
        Assert.Contains("simulated reviewer", (await _lab.Run("reviewer", "list")).Out);
    }

    [Fact]
    public async Task A_database_of_version_12_keeps_its_study_its_sites_its_second_reviews_and_its_draft()
    {
        Directory.CreateDirectory(_lab.Data);
        File.Copy(Path.Combine(Needs.Repository, "tests", "Released", "1.2.0.db"), DatabaseFile);

        Assert.Contains("delaware-bay: 2 stations, 2020 to 2024, 30 of 30 days screened", (await _lab.Run("study", "list")).Out);
        Assert.Contains("Simulated marsh", (await _lab.Run("site", "list")).Out);
        Assert.Equal(2, (await _lab.Run("export", "reviews")).Rows.Count(review => review["reviewer"] == "second simulated reviewer"));
        using var database = _lab.OpenDatabase();
        Assert.Contains("simulated draft", database.Read(db => db.Drafts.Single().Content));
    }

    [Fact]
    public void The_migrations_describe_the_model_of_both_engines()
    {
        using RoostContext sqlite = new Storage.Sqlite.SqliteContext.DesignFactory().CreateDbContext([]),
            postgres = new Storage.Postgres.PostgresContext.DesignFactory().CreateDbContext([]);
        Assert.All([sqlite, postgres], db => Assert.False(db.Database.HasPendingModelChanges()));
    }

    [Fact]
    public void A_migration_of_a_database_in_use_backs_it_up_first()
    {
        using var postgres = new Postgres();
        using var sqlite = _lab.Store([0, 1, 2]).OpenDatabase();
        using var shared = Database.Open(new DataFolder(_lab.Data), new() { Postgres = postgres.Address });
        shared.ReplaceWith(sqlite);
        using RoostContext one = sqlite.NewContext(),
            other = shared.NewContext();

        sqlite.Migrate(one, isNew: false);
        shared.Migrate(other, isNew: false);

        var backup = Directory.GetFiles(Path.Combine(_lab.Data, "backups"), "before-migration-*").Single();
        Assert.Equal(3L, Sql(backup, "SELECT count(*) FROM Days"));
        var copy = other
            .Database.SqlQuery<string>(
                $"SELECT schemaname::text FROM pg_tables WHERE tablename = 'Days' AND schemaname LIKE 'before_migration_%'"
            )
            .AsEnumerable()
            .Single();
        var count = $"""SELECT count(*) FROM {copy}."Days" """;
        Assert.Equal([3], other.Database.SqlQueryRaw<long>(count).AsEnumerable());
    }

    [Fact]
    public async Task A_database_from_a_newer_version_is_refused_untouched()
    {
        Sql(
            _lab.Store([0]).PathOf("data/roostcount.db"),
            "INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99')"
        );
        var before = File.ReadAllBytes(DatabaseFile);
        (await _lab.Process("2020-08-01", "2020-08-02")).Refused(1, "newer version", "Upgrade");
        Assert.Equal(before, File.ReadAllBytes(DatabaseFile));
    }

    [Fact]
    public async Task A_backup_made_while_serving_restores_a_corrupt_database()
    {
        var backup = _lab.PathOf("backups/one.db");
        await using (var site = await _lab.Store(Enumerable.Range(0, 40)).Serve())
        {
            await site.ScreenQueue(6);
            (await _lab.Run("backup", "--out", backup)).Succeeded();
            await site.ScreenQueue(2);
            (await _lab.Run("restore", backup)).Refused(1, "2 reviews", "--discard-newer");
            Assert.Equal(8, (await site.Total()).DaysScreened);
            (await _lab.Run("restore", backup, "--discard-newer")).Succeeded();
            Assert.Equal(6, (await site.Total()).DaysScreened);
        }

        Assert.Equal(
            8L,
            Sql(
                Directory.GetFiles(Path.Combine(_lab.Data, "backups"), "before-restore*").Single(),
                "SELECT count(*) FROM Reviews"
            )
        );
        var totals = (await _lab.Run("export")).Out;
        File.WriteAllText(DatabaseFile, new string('x', 9000));
        (await _lab.Run("status")).Refused(1, "corrupt", "restore");
        Assert.Contains("FAILED  database", (await _lab.Run("check")).Out);
        (await _lab.Run("restore", _lab.Write("notes.txt", new string('x', 9000)))).Refused(
            1,
            "notes.txt",
            "Nothing was changed"
        );

        (await _lab.Run("restore", backup)).Succeeded();

        Assert.Equal(totals, (await _lab.Run("export")).Out);
    }

    [Fact]
    public async Task A_restore_changes_nobodys_access_and_says_who_has_it()
    {
        (await _lab.Run("reviewer", "add", "kept")).Succeeded();
        (await _lab.Run("reviewer", "add", "gone")).Succeeded();
        var backup = (await _lab.Run("backup")).Out.Trim();
        (await _lab.Run("reviewer", "revoke", "gone")).Succeeded();
        (await _lab.Run("reviewer", "add", "new")).Succeeded();

        Assert.Contains("still revoked: gone.", (await _lab.Run("restore", backup)).Succeeded().Out);

        var list = (await _lab.Run("reviewer", "list")).Out;
        Assert.All([@"kept .* active", @"gone .* revoked", @"new .* active"], line => Assert.Matches(line, list));
    }

    [Fact]
    public async Task Two_processes_on_one_folder_store_each_day_once()
    {
        Assert.All(Enumerable.Range(0, 5), day => Mornings.Simulate(_lab.Scans, StoredSeason.First.AddDays(day)));
        var runs = await Task.WhenAll(
            Enumerable
                .Range(0, 2)
                .Select(_ => _lab.Spawn("run", "--station", "KDOX", "--from", "2020-08-01", "--to", "2020-08-05").Finish())
        );
        Assert.All(runs, run => run.Succeeded());
        Assert.Equal(
            "5 5 5",
            Sql(DatabaseFile, "SELECT count(*) || ' ' || sum(Revision) || ' ' || (SELECT max(Number) FROM Draws) FROM Days")
        );
    }

    [Fact]
    public async Task The_exported_single_draws_give_the_total_again()
    {
        await using var site = await _lab.Set("measurement.method", "adaptive").Store(Enumerable.Range(0, 40)).Serve();
        await site.ScreenQueue(7);
        var draws = (await _lab.Run("export", "draws")).Rows.GroupBy(row => row.Number("draw")).Take(7).ToList();

        double Weight(double draw) => Math.Sqrt(draw) / ((draws[0].First().Number("population") - draw) * (41 - draw));
        static double Y(Dictionary<string, string> row) =>
            row.Number("probability") == 0
                ? row.Number("screened_birds")
                : row.Number("prediction")
                    + (
                        row["drawn"] == "true"
                            ? (row.Number("screened_birds") - row.Number("prediction")) / row.Number("probability")
                            : 0
                    );

        Assert.Equal(
            (await site.Total()).Estimate.Value,
            draws.Sum(draw => Weight(draw.Key) * draw.Sum(Y)) / draws.Sum(draw => Weight(draw.Key)),
            1e-6
        );
    }
}
