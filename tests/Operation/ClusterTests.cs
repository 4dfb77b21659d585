using System.Text.RegularExpressions;
using Roostcount.Storage;

namespace Roostcount.Tests.Operation;

public class ClusterTests
{
    [SlowFact]
    public async Task Two_workers_share_the_days_and_one_takes_over_when_the_other_is_killed()
    {
        using var postgres = new Postgres();
        using Lab lab = new(),
            alone = new();
        Assert.All(Enumerable.Range(0, 24), day => Mornings.Simulate(lab.Scans, StoredSeason.First.AddDays(day), scans: 5));
        lab.Set("database.postgres", postgres.Address);
        using Spawned victim = lab.Spawn("serve", "--urls", "http://127.0.0.1:0"),
            survivor = lab.Spawn("serve", "--urls", "http://127.0.0.1:0", "--data", lab.PathOf("other"));
        await using var site = await survivor.Site();
        await (await victim.Site()).DisposeAsync();

        var backfill = lab.Process("2020-08-01", "2020-08-24", "--distribute");
        await Wait.Until(() => Regex.Count(victim.Log.ToString(), "scans used") >= 2 || backfill.IsCompleted);
        await Task.Delay(150);
        victim.Dispose();
        Assert.Contains("24 counted", (await backfill).Succeeded().Out);

        (await alone.Process("2020-08-01", "2020-08-24", "--source", lab.Scans)).Succeeded();
        Assert.Equal(FaultTests.Counts(await alone.Days()), FaultTests.Counts(await lab.Days()));
        Assert.All([victim, survivor], worker => Assert.InRange(Regex.Count(worker.Log.ToString(), "scans used"), 2, 23));
        using var database = Database.Open(new DataFolder(lab.Data), new() { Postgres = postgres.Address });
        Assert.Equal([1], database.Read(db => db.Days.Select(day => day.Revision).Distinct().ToList()));
        Assert.Equal([1, 2, 3, 4, 5], (await site.Queue()).Select(draw => draw.Draw));
        Assert.DoesNotContain(Postgres.Password, $"{victim.Log}{survivor.Log}");

        Needs.Execute("kill", "-TERM", $"{survivor.Id}");
        (await survivor.Finish()).Succeeded();
    }

    [SlowFact]
    public async Task A_database_moves_to_PostgreSQL_and_back_with_its_totals()
    {
        using var postgres = new Postgres();
        using Lab lab = new Lab().Store(Enumerable.Range(0, 40)),
            back = new();
        await using (var site = await lab.Serve())
        {
            await site.ScreenQueue(6);
        }

        var before = (await lab.Run("export", "draws")).Rows.Select(row => row["probability"] + row["screened_birds"]).ToList();
        (await lab.Set("database.postgres", postgres.Address).Run("move-to-postgres")).Succeeded();
        (await lab.Run("move-to-postgres")).Refused(1, "not empty");
        Assert.Equal(before, (await lab.Run("export", "draws")).Rows.Select(row => row["probability"] + row["screened_birds"]));

        using var worker = lab.Spawn("serve", "--urls", "http://127.0.0.1:0");
        await using var moved = await worker.Site();
        await moved.ScreenQueue(2);
        (await lab.Run("import", lab.Write("c.csv", "station,date,count\nKCLE,2020-08-01,5"))).Succeeded();
        (await back.Run("restore", (await lab.Run("backup")).Succeeded().Out.Trim())).Succeeded();
        Assert.Equal((await lab.Run("export")).Out, (await back.Run("export")).Out);
        Assert.Equal("8", (await back.Run("export")).Rows[1]["days_screened"]);

        var refused = await lab.Set("database.postgres", postgres.Address.Replace(Postgres.Password, "wrong-secret"))
            .Run("status");
        refused.Refused(1, "password", "database.postgres");
        Assert.DoesNotContain("wrong-secret", refused.Error);
    }
}
