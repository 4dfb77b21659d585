namespace Roostcount.Tests.Platforms;

public class PortabilityTests
{
    [Fact]
    public async Task A_worker_without_zone_data_joins_a_cluster_whose_schedule_names_a_zone()
    {
        using var postgres = new Postgres();
        using var lab = new Lab().Set("database.postgres", postgres.Address);
        await (await lab.Serve()).DisposeAsync();
        postgres.Sql("UPDATE qrtz_cron_triggers SET time_zone_id = 'America/New_York'");
        lab.Variables["TZDIR"] = Directory.CreateDirectory(lab.PathOf("no-zones")).FullName;

        using var worker = lab.Spawn("serve", "--urls", "http://127.0.0.1:0");
        await Wait.Until(() => worker.HasExited || worker.Out.ToString().Contains("http://"));

        Assert.False(worker.HasExited, worker.Log.ToString());
    }

    [Fact]
    public async Task A_wildcard_that_the_shell_left_is_expanded()
    {
        using var lab = new Lab();
        lab.Write("a.csv", "station,date,birds\nKDOX,2020-08-01,10\n");
        lab.Write("b.csv", "station,date,birds\nKDOX,2020-08-02,20\n");

        (await lab.Run("import", lab.PathOf("*.csv"))).Succeeded();

        Assert.Equal(2, (await lab.Days()).Count);
        (await lab.Run("import", lab.PathOf("*.tsv"))).Refused(1, "*.tsv", "does not exist");
    }
}
