using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;

namespace Roostcount.Tests.Roosts;

/// <summary>Servers that run on while a stepped clock passes through their stations' mornings.</summary>
public sealed class MorningTests : IAsyncLifetime
{
    private static readonly DateOnly Date = new(2020, 8, 1);
    private static readonly TimeSpan Allowed = TimeSpan.FromMinutes(15);

    // It ends just after the last of a simulated morning's three scans.
    private static readonly ScanWindow Window = new() { MinutesAfter = 5 };

    private readonly Lab _lab = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-20").Set("window.minutesAfter", Window.MinutesAfter);
    private readonly List<Site> _workers = [];
    private FaultyProxy _hook;
    private FakeTimeProvider _clock;

    private string Log => string.Concat(_workers.Select(worker => worker.Log));

    private List<JsonNode> Bulletins => [.. _hook.Posts.Select(post => JsonNode.Parse(post)).Where(post => (string)post["event"] == "bulletin")];

    public async ValueTask InitializeAsync()
    {
        _hook = await FaultyProxy.Start("http://127.0.0.1:1");

        // The nightly job is put far off, so that whatever is counted is the morning job's doing.
        _lab.Set("monitoring.webhook", $"{_hook.Endpoint}/hook").Set("schedule.cron", "0 0 0 1 1 ?");
    }

    public async ValueTask DisposeAsync()
    {
        await StopWorkers();
        await _hook.DisposeAsync();
        _lab.Dispose();
    }

    [SlowFact]
    public async Task Each_bulletin_is_out_once_within_a_quarter_hour_of_its_last_scan_in_three_time_zones()
    {
        await Start(workers: 1, "PGUA", "KDOX", "KMUX");

        await PassMornings(TimeSpan.FromMinutes(10), "PGUA", "KDOX", "KMUX");
    }

    [SlowFact]
    public async Task So_it_is_on_two_workers()
    {
        using var postgres = new Postgres();
        _lab.Set("database.postgres", postgres.Address);
        await Start(workers: 2, "KGLD", "KAMA", "KFSX");

        await PassMornings(TimeSpan.FromSeconds(5), "KGLD", "KAMA", "KFSX");
        await StopWorkers();
    }

    [SlowFact]
    public async Task A_webhook_that_is_down_holds_up_no_count_and_loses_no_bulletin_and_late_scans_get_one_of_their_own()
    {
        (await _lab.Run("site", "add", "<!channel> @all", "--at", "39.0,-75.4")).Succeeded();
        (await _lab.Run("site", "watch", "<!channel> @all")).Succeeded();
        await Start(workers: 1, "KDOX");
        await Pass(TimeSpan.FromSeconds(10), () => Bulletins.Count == 1);
        Assert.Contains("KDOX, morning of 2020-08-01: no data", (string)Bulletins[0]["text"]);

        _hook.RefusesPosts = true;
        Mornings.Simulate(_lab.Scans, Date);
        await Pass(TimeSpan.FromSeconds(10), () => Log.Contains("3 scans used") && Log.Contains("The webhook failed"));
        await StopWorkers();
        _hook.RefusesPosts = false;
        _workers.Add(await _lab.Serve());
        await Pass(TimeSpan.FromSeconds(10), () => Bulletins.Count == 2);
        await PassUntil(_clock.GetUtcNow() + Allowed, TimeSpan.FromSeconds(30));

        var text = (string)Assert.Single(Bulletins[1..])["text"];
        Assert.Contains("unscreened", text);
        Assert.Contains("“&lt;!channel&gt; @\u200Ball”", text);
    }

    private static DateTimeOffset EndAt(string station) => Window.On(StationTable.Get(station), Date).End;

    private async Task Start(int workers, params string[] stations)
    {
        _lab.Set("stations", string.Join(",", stations)).Clock = _clock = new(EndAt(stations[0]).AddMinutes(-8));
        while (_workers.Count < workers)
        {
            _workers.Add(await _lab.Serve());
        }

        await Pass(TimeSpan.FromMilliseconds(100), () => Log.Contains("The nightly job is done"));
    }

    private async Task StopWorkers()
    {
        var stopping = Task.WhenAll(_workers.Select(worker => worker.DisposeAsync().AsTask()));
        await Pass(TimeSpan.FromMilliseconds(100), () => stopping.IsCompleted);
        await stopping;
        _workers.Clear();
    }

    /// <summary>A station's second scan comes eight minutes before its window ends, and its last one a minute after.</summary>
    private async Task PassMornings(TimeSpan stepBetween, params string[] stations)
    {
        var scans = stations.ToDictionary(station => station, station => Mornings.Simulate(_lab.Scans, Date, station: station));
        foreach (var file in scans.Values.SelectMany(own => own.Skip(1)))
        {
            File.Move(file, Waiting(file));
        }

        foreach (var station in stations)
        {
            var (at, second, last) = (EndAt(station).AddMinutes(1), scans[station][1], scans[station][2]);
            await PassUntil(at.AddMinutes(-9), stepBetween);
            File.Move(Waiting(second), second);
            await PassUntil(at, TimeSpan.FromSeconds(5));
            Assert.DoesNotContain(Bulletins, post => (string)post["stations"][0]["station"] == station);
            File.Move(Waiting(last), last);
            await PassUntil(at.AddMinutes(2), TimeSpan.FromSeconds(2));

            // The clock all but stands while the day is counted, so that this machine's speed has no say.
            await Pass(TimeSpan.FromMilliseconds(40), () => Log.Contains($"{station} 2020-08-01: 3 scans used"), at + Allowed);
            await Pass(TimeSpan.FromSeconds(1), () => Bulletins.Exists(post => ((string)post["text"]).StartsWith($"{station}, morning of 2020-08-01 (unscreened", StringComparison.Ordinal)), at + Allowed);
        }

        await PassUntil(_clock.GetUtcNow().AddMinutes(5), TimeSpan.FromSeconds(5));
        Assert.Equal(stations, Bulletins.Select(post => (string)post["stations"][0]["station"]));
        Assert.Equal(stations.Length, Regex.Count(Log, "scans used"));

        string Waiting(string file) => _lab.PathOf(Path.GetFileName(file));
    }

    private Task PassUntil(DateTimeOffset time, TimeSpan step) => Pass(step, () => _clock.GetUtcNow() >= time, time);

    /// <param name="latest">The clock stops there, so what needs more time never happens.</param>
    private Task Pass(TimeSpan step, Func<bool> until, DateTimeOffset? latest = null) =>
        Wait.Until(() =>
        {
            var left = latest - _clock.GetUtcNow() ?? step;
            _clock.Advance(TimeSpan.FromTicks(Math.Clamp(left.Ticks, 0, step.Ticks)));
            return until();
        });
}
