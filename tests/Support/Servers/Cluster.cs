using Roostcount.Storage;
using Roostcount.Worker.Commands;
using Roostcount.Worker.Shell;

namespace Roostcount.Tests.Support;

/// <summary>Machines that share a PostgreSQL database and a folder of scans.</summary>
public sealed class Cluster : IDisposable
{
    private readonly List<Lab> _machines = [];

    /// <param name="mornings">How many have scans, from 2020-08-01 on.</param>
    public Cluster(int mornings)
    {
        Client = Machine();
        Assert.All(Enumerable.Range(0, mornings), day => Mornings.Simulate(Client.Scans, StoredSeason.First.AddDays(day)));
        Open().Dispose();
    }

    public Postgres Postgres { get; } = new();

    public Lab Client { get; }

    public long QueuedDays => Postgres.Sql("SELECT count(*) FROM qrtz_triggers WHERE job_name = 'station-day'");

    public long Rows(string table, string where = "true") => Postgres.Sql($"""SELECT count(*) FROM "{table}" WHERE {where}""");

    public Database Open() => Database.Open(new DataFolder(Client.Data), new() { Postgres = Postgres.Address });

    public Lab Machine() => Alone().Set("database.postgres", Postgres.Address);

    /// <summary>A machine with the same scans, and a SQLite database of its own.</summary>
    public Lab Alone()
    {
        _machines.Add(new Lab());
        return _machines[^1].Set("source.location", _machines[0].Scans);
    }

    /// <summary>Begins a run on the client, whose log can be read while it goes on.</summary>
    public (Task<Outcome> Ended, Transcript Log) Begin(string from, string to, string[] more, CancellationToken stop = default)
    {
        var (output, log) = (new Transcript(), new Transcript());
        var surroundings = new Surroundings(output, log, Client.Clock, Client.Variables);
        string[] args = ["run", "--station", "KDOX", "--from", from, "--to", to, .. more];
        return (Task.Run(RunAsync, CancellationToken.None), log);

        async Task<Outcome> RunAsync() => new(await CommandLine.RunAsync(args, surroundings, stop), $"{output}", $"{log}");
    }

    /// <summary>Queues days, and stops the client.</summary>
    public async Task Queue(string from, string to, params string[] more)
    {
        using var stop = new CancellationTokenSource();
        var (ended, log) = Begin(from, to, ["--distribute", .. more], stop.Token);
        await Wait.Until(() => ended.IsCompleted || log.ToString().Contains("days are queued"));
        await stop.CancelAsync();
        Assert.True((await ended).Error.Contains("Stopped."), $"{log}");
    }

    public Task UntilIdle() =>
        Wait.Until(() => Postgres.Sql("SELECT count(*) FROM qrtz_triggers WHERE job_name IN ('station-day', 'top-up')") == 0);

    /// <summary>The days and their birds are those of one undisturbed machine.</summary>
    public async Task AssertCountsAsAlone(string from, string to)
    {
        var alone = Alone();
        (await alone.Process(from, to)).Succeeded();
        Assert.Equal(Operation.FaultTests.Counts(await alone.Days()), Operation.FaultTests.Counts(await Client.Days()));
        Assert.NotEqual("0", (await alone.Total())["detector_birds"]);
        Assert.Equal((await alone.Total())["detector_birds"], (await Client.Total())["detector_birds"]);
    }

    public void Dispose()
    {
        Postgres.Dispose();
        _machines.ForEach(machine => machine.Dispose());
    }
}

/// <summary>The real time of day, with a stopwatch that a test can put forward.</summary>
public sealed class SkippingClock : TimeProvider
{
    private long _skipped;

    public override long GetTimestamp() => base.GetTimestamp() + Interlocked.Read(ref _skipped);

    public async Task<T> SkipUntil<T>(Task<T> ended)
    {
        await Wait.Until(() =>
        {
            Interlocked.Add(ref _skipped, 10 * TimestampFrequency);
            return ended.IsCompleted;
        });
        return await ended;
    }
}
