namespace Roostcount.Tests.Operation;

/// <summary>PostgreSQL goes away while a day is being stored.</summary>
public sealed class OutageTests : IDisposable
{
    private const string First = "2020-08-01",
        Second = "2020-08-02",
        Last = "2020-08-03";

    private readonly Cluster _cluster = new(mornings: 3);

    private Postgres Postgres => _cluster.Postgres;

    public void Dispose() => _cluster.Dispose();

    [SlowFact]
    public async Task A_worker_and_its_client_wait_out_a_restart()
    {
        await using var worker = await _cluster.Machine().Serve();
        using var held = Postgres.HoldUp(Second);
        var client = _cluster.Begin(First, Last, ["--distribute"]);

        await RestartOnceHeldUp("immediate", () => worker.Log, client.Log.ToString);

        var outcome = (await client.Ended).Succeeded();
        Assert.Contains("Days: 3 counted.", outcome.Out);
        Assert.DoesNotContain(Postgres.Password, outcome.Error + worker.Log);
        await _cluster.AssertCountsAsAlone(First, Last);
    }

    [SlowFact]
    public async Task A_plain_run_waits_out_a_restart()
    {
        using var held = Postgres.HoldUp(Second);
        var run = _cluster.Begin(First, Last, []);

        await RestartOnceHeldUp("fast", run.Log.ToString);

        Assert.Contains("Days: 3 counted.", (await run.Ended).Succeeded().Out);
        await _cluster.AssertCountsAsAlone(First, Last);
    }

    [SlowFact]
    public async Task The_nightly_job_waits_out_a_restart()
    {
        var machine = _cluster.Machine().Set("schedule.since", First);
        var config = """{"stations": ["KDOX"], "seasons": [{"start": "08-01", "end": "08-03"}]}""";
        using var held = Postgres.HoldUp(Second);
        await using var worker = await machine.Serve("serve", "--config", machine.Write("config.json", config));

        await RestartOnceHeldUp("fast", () => worker.Log);

        await Wait.Until(() => worker.Log.Contains("The nightly job is done"));
        Assert.Contains("3 days counted, 0 failed", worker.Log);
        Assert.DoesNotContain("will try again", worker.Log);
    }

    [SlowTheory]
    [InlineData]
    [InlineData("--distribute")]
    public async Task A_run_ends_with_one_line_if_the_database_stays_away(params string[] how)
    {
        var clock = new SkippingClock();
        _cluster.Client.Clock = clock;
        await using var worker = how.Length > 0 ? await _cluster.Machine().Serve() : null;
        using var held = Postgres.HoldUp(First);
        var run = _cluster.Begin(First, Last, how).Ended;
        await Postgres.UntilHeldUp();
        Postgres.Stop();

        var outcome = await clock.SkipUntil(run);
        Postgres.Start();

        outcome.Refused(1, "cannot be reached", "for 5 minutes", "run the command again");
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains(" WRN "));
        Assert.DoesNotContain(Postgres.Password, outcome.Error);
    }

    [SlowFact]
    public async Task A_day_whose_commit_was_not_answered_is_stored_once_and_reported_as_counted()
    {
        using var relay = new LostCommitRelay(Postgres);
        var machine = _cluster.Machine().Set("database.postgres", relay.Address);

        Assert.Contains("Days: 1 counted.", (await machine.Process(First, First)).Succeeded().Out);
        Assert.Contains("Days: 1 counted.", (await machine.Process(First, First, "--redo")).Succeeded().Out);

        Assert.Equal((2, 2), (relay.Lost, _cluster.Rows("Tries")));
    }

    [SlowTheory]
    [InlineData("fast")]
    [InlineData("immediate")]
    public void Connections_from_before_a_restart_fail_nothing_after_it(string mode)
    {
        using var database = _cluster.Open();
        database.Read(_ => database.Read(_ => database.Read(db => db.Days.Count())));
        Postgres.Stop(mode);
        Postgres.Start();

        Assert.Equal(0, database.Read(db => db.Days.Count()));
    }

    private async Task RestartOnceHeldUp(string mode, params Func<string>[] logs)
    {
        await Postgres.UntilHeldUp();
        Postgres.Stop(mode);
        await Wait.Until(() => logs.All(log => log().Contains("Waiting for the database")));
        Postgres.Start();
    }
}
