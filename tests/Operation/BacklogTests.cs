using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Roostcount.Storage.Postgres;
using Roostcount.Worker.Scheduling;

namespace Roostcount.Tests.Operation;

/// <summary>Days that wait in the database, with nobody waiting for them.</summary>
public sealed class BacklogTests : IDisposable
{
    private readonly Cluster _cluster = new(mornings: 6);

    private Postgres Postgres => _cluster.Postgres;

    public void Dispose() => _cluster.Dispose();

    [SlowFact]
    public async Task A_dead_workers_day_and_the_nightly_job_go_ahead_of_a_backlog()
    {
        await _cluster.Queue("2005-06-01", "2020-10-31");
        var backlog = _cluster.QueuedDays;
        using (Postgres.HoldUp("2005-06-01"))
        {
            using var victim = _cluster.Machine().Spawn("serve", "--urls", "http://127.0.0.1:0");
            await Postgres.UntilHeldUp();
        }

        // As if it had been silent for ten minutes, in ticks.
        Postgres.Sql("UPDATE qrtz_scheduler_state SET last_checkin_time = last_checkin_time - 6000000000");
        var machine = _cluster.Machine().Set("schedule.since", $"{DateTime.UtcNow.Year - 1}-01-01");
        var config = """{"stations": ["KCLE"], "seasons": [{}, {"stations": ["KCLE"], "start": "06-01", "end": "06-03"}]}""";
        await using var survivor = await machine.Serve("serve", "--config", machine.Write("config.json", config));

        await Wait.Until(() => _cluster.Rows("Days", """ "Date" = '2005-06-01' """) == 1);
        await Wait.Until(() => _cluster.Rows("Days", """ "Station" = 'KCLE' """) >= 3);
        await Wait.Until(() => survivor.Log.Contains("The nightly job is done"));
        Assert.Equal(2448, backlog);
        Assert.InRange(_cluster.QueuedDays, backlog / 2, backlog);
    }

    [SlowFact]
    public async Task The_queue_is_topped_up_after_the_last_day_although_the_client_is_gone()
    {
        await _cluster.Queue("2020-08-01", "2020-08-06");
        await using var worker = await _cluster.Machine().Serve();

        await Wait.Until(() => _cluster.Rows("Draws") > 0);

        var alone = _cluster.Alone();
        (await alone.Process("2020-08-01", "2020-08-06")).Succeeded();
        Assert.Equal(await Draws(alone), await Draws(_cluster.Client));

        static async Task<IEnumerable<string>> Draws(Lab lab) =>
            (await lab.Run("export", "draws")).Rows.Select(draw => $"{draw["date"]} {draw["probability"]}");
    }

    [SlowFact]
    public async Task Days_that_the_first_version_queued_are_counted()
    {
        (await _cluster.Client.Process("2020-08-01", "2020-08-01")).Succeeded();
        await QueueAsFirstVersion(("2020-08-01", true), ("2020-08-02", false));

        await using var worker = await _cluster.Machine().Serve();
        await _cluster.UntilIdle();

        await _cluster.AssertCountsAsAlone("2020-08-01", "2020-08-02");
        Assert.Equal((3, 1), (_cluster.Rows("Tries"), _cluster.Rows("Tries", "\"IsRedo\"")));
    }

    private async Task QueueAsFirstVersion(params (string Date, bool Redo)[] days)
    {
        await using var services = new ServiceCollection()
            .AddLogging()
            .AddQuartz(quartz =>
            {
                quartz.ConfigureScheduler(scheduler => scheduler.InstanceName = "roostcount");
                quartz.AddJob<StationDayJob>(job => job.WithIdentity("station-day").StoreDurably().RequestRecovery());
                quartz.UsePersistentStore(store =>
                {
                    store.UsePostgres(Npgsql.NpgsqlFactory.Instance, PostgresAddress.Parse(Postgres.Address).ConnectionString);
                    store.ProvisionSchema();
                });
            })
            .BuildServiceProvider();
        var scheduler = await services.GetRequiredService<ISchedulerFactory>().GetScheduler();
        var scans = _cluster.Client.Scans;
        var source = new { Location = scans, Endpoint = (string)null, Region = "us-east-1", TimeoutSeconds = 120 };
        foreach (var (date, redo) in days)
        {
            var order = new { Day = new { Station = "KDOX", Date = date }, Source = source, Redo = redo };
            var trigger = TriggerBuilder
                .Create()
                .ForJob("station-day")
                .WithIdentity(redo ? $"{date} again" : date, "KDOX")
                .WithSimpleSchedule(schedule => schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
                .UsingJobData("Order", JsonSerializer.Serialize(order))
                .Build();
            await scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep);
        }
    }
}
