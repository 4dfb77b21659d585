using Microsoft.Extensions.Time.Testing;

namespace Roostcount.Tests.Operation;

/// <summary>A cluster counts a day as its job says, or not at all, and reports it as one machine would.</summary>
public sealed class RecipeTests : IDisposable
{
    private const string First = "2020-08-01",
        Last = "2020-08-03";

    private readonly Cluster _cluster = new(mornings: 3);

    private Lab Client => _cluster.Client;

    public void Dispose() => _cluster.Dispose();

    [SlowFact]
    public async Task A_worker_with_other_settings_counts_by_the_job_and_says_that_its_config_is_not_in_force()
    {
        await _cluster.Queue(First, Last);
        var odd = _cluster.Machine().Set("counting.massGrams", 20).Set("counting.maxDbz", 5).Set("tracking.minRingScore", 0.99);
        await using var worker = await odd.Serve();
        await _cluster.UntilIdle();

        await _cluster.AssertCountsAsAlone(First, Last);
        Assert.Contains("warning: This server follows the stored settings", worker.Log);
        Assert.Contains("counting.massGrams from 54 to 20", (await odd.Run("status")).Out);
        Assert.Matches("FAILED  settings: .*counting.massGrams from 54 to 20", (await odd.Run("check")).Out);
    }

    [SlowFact]
    public async Task Days_wait_for_the_worker_that_has_their_model()
    {
        await using var lacking = await _cluster.Machine().Serve();
        var run = Client.Set("detector.model", OtherModel()).Process(First, Last, "--distribute");
        await Wait.Until(() => lacking.Log.Contains("Declined") || run.IsCompleted);
        await using var able = await _cluster.Machine().Set("detector.model", OtherModel()).Serve();

        Assert.Contains("Days: 3 counted.", (await run).Succeeded().Out);
        Assert.DoesNotContain("scans used", lacking.Log);
        Assert.Equal(3, _cluster.Rows("Tries"));
    }

    [SlowTheory]
    [InlineData("detector.model")]
    [InlineData("tracking.turbines")]
    public async Task Days_that_no_worker_can_count_fail_with_the_reason_and_a_redo_keeps_its_earlier_count(string setting)
    {
        (await Client.Process(First, First)).Succeeded();
        var birds = (await Client.Total())["detector_birds"];
        var (machine, clock) = (_cluster.Machine(), new SkippingClock());
        machine.Clock = clock;
        await using var worker = await machine.Serve();
        Client.Set(setting, setting == "detector.model" ? OtherModel() : Client.Write("turbines.csv", "lat,lon\n38.8,-75.4"));

        var outcome = await clock.SkipUntil(Client.Process(First, "2020-08-02", "--distribute", "--redo"));

        outcome.Refused(1, "2 of the days failed", $"the same {setting}");
        Assert.Contains("Days: 2 failed.", outcome.Out);
        Assert.DoesNotContain("runs on", outcome.Error);
        Assert.Equal(["done", "failed"], (await Client.Days()).Select(day => day["status"]));
        Assert.Equal(birds, (await Client.Total())["detector_birds"]);
        Assert.Contains("Counting it again failed", (await Client.Run("status")).Out);
    }

    [SlowFact]
    public async Task Jobs_for_one_day_are_queued_once_only_if_they_are_alike()
    {
        await _cluster.Queue(First, First, "--redo");
        await _cluster.Queue(First, First, "--redo");
        Assert.Equal(1, _cluster.QueuedDays);

        await _cluster.Queue(First, First, "--replace");
        await _cluster.Queue(First, First, "--redo", "--source", Client.Folder);
        Client.Set("tracking.maxGapScans", 1);
        await _cluster.Queue(First, First, "--redo");
        Assert.Equal(4, _cluster.QueuedDays);
    }

    [SlowFact]
    public async Task Each_day_is_reported_as_one_machine_reports_it()
    {
        var (alone, fewer) = (_cluster.Alone(), Client.PathOf("fewer"));
        Mornings.Simulate(fewer, StoredSeason.First, scans: 2);
        await using var worker = await _cluster.Machine().Serve();

        await BothSay("1 counted", First, First);
        await BothSay("2 counted, 1 already done, 1 without data", First, "2020-08-04");
        await BothSay("1 already done, 1 without data", Last, "2020-08-04");
        await BothSay("1 kept as counted before", First, First, "--redo", "--source", fewer);
        await BothSay("1 counted", First, First, "--replace", "--source", fewer);
        alone.Clock = Client.Clock = new FakeTimeProvider(new DateTimeOffset(2020, 8, 5, 9, 0, 0, TimeSpan.Zero));
        await BothSay("1 not over yet", "2020-08-05", "2020-08-05");

        async Task BothSay(string days, string from, string to, params string[] more)
        {
            Assert.StartsWith($"Days: {days}.", (await alone.Process(from, to, more)).Succeeded().Out);
            Assert.StartsWith($"Days: {days}.", (await Client.Process(from, to, [.. more, "--distribute"])).Succeeded().Out);
        }
    }

    /// <summary>The built-in model with a note added, which gives it another id.</summary>
    private string OtherModel()
    {
        var model = File.ReadAllBytes(Path.Combine(Needs.Repository, "src/Tracking/Detection/roosts.onnx"));
        File.WriteAllBytes(Client.PathOf("other.onnx"), [.. model, 0x32, 5, .. "other"u8]);
        return Client.PathOf("other.onnx");
    }
}
