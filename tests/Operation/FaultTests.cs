using System.Net;
using Microsoft.Extensions.Time.Testing;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Operation;

/// <summary>Whatever goes wrong, the end is that of an undisturbed run.</summary>
public sealed class FaultTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    public static IEnumerable<string> Counts(IEnumerable<Dictionary<string, string>> days) =>
        days.Select(day =>
            $"{day["station"]} {day["date"]} {day["status"]} {day["scans"]} {day["scans_lost"]} {day["tracks"]} {day["detector_birds"]}"
        );

    private async Task<List<Dictionary<string, string>>> Undisturbed(int days)
    {
        Assert.All(Enumerable.Range(0, days), day => Mornings.Simulate(_lab.Scans, StoredSeason.First.AddDays(day)));
        using var calm = new Lab();
        (await calm.Process("2020-08-01", $"2020-08-{days:00}", "--source", _lab.Scans)).Succeeded();
        return await calm.Days();
    }

    [SlowFact]
    public async Task Fifty_kills_during_runs_and_reviews_lose_nothing()
    {
        var (expected, random) = (await Undisturbed(20), new Random(1));
        for (var kill = 0; kill < 25; kill++)
        {
            // The first kills fall in start-up and migration. The later wait for a day to be stored, and --redo leaves work to interrupt.
            using var run = _lab.Spawn([
                "run",
                "--station",
                "KDOX",
                "--from",
                $"2020-08-{1 + kill * 3 / 4:00}",
                "--to",
                "2020-08-20",
                .. kill % 2 == 0 ? ["--redo"] : Array.Empty<string>(),
            ]);
            await Wait.Until(() => kill < 8 || run.HasExited || run.Log.ToString().Contains("scans used"));
            await Task.Delay(random.Next(kill < 8 ? 1500 : 300));
        }

        (await _lab.Process("2020-08-01", "2020-08-20")).Succeeded();
        Assert.Equal(Counts(expected), Counts(await _lab.Days()));

        List<(DateOnly Date, Receipt Receipt)> acknowledged = [];
        for (var kill = 0; kill < 25; kill++)
        {
            using var server = _lab.Spawn("serve", "--urls", "http://127.0.0.1:0");
            await using var site = await server.Site();
            var before = acknowledged.Count;
            var reviewing = Task.Run(async () =>
            {
                while (true)
                {
                    var date = StoredSeason.First.AddDays(acknowledged.Count % 20);
                    acknowledged.Add((date, await site.Submit(await site.Day(date))));
                }
            });
            await Wait.Until(() => acknowledged.Count > before || reviewing.IsCompleted);
            await Task.Delay(random.Next(100));
            server.Dispose();
            Assert.IsNotType<Xunit.Sdk.TrueException>(await Record.ExceptionAsync(() => reviewing));
        }

        await using var restarted = await _lab.Serve();
        await Assert.AllAsync(acknowledged, async review =>
            Assert.Contains(
                (review.Receipt.Review, review.Receipt.Birds),
                (await restarted.Day(review.Date)).Reviews.Select(stored => (stored.Id, stored.Birds))
            )
        );
        Assert.Contains("ok      database", (await _lab.Run("check")).Out);
    }

    [SlowFact]
    public async Task Behind_a_faulty_proxy_no_wrong_count_is_stored_and_the_days_complete_when_it_mends()
    {
        var expected = await Undisturbed(8);
        using var moto = await Moto.Start();
        await moto.Upload(_lab.Scans);
        await using var proxy = await FaultyProxy.Start(moto.Endpoint);
        _lab.Set("source.location", "s3://radar").Set("source.endpoint", proxy.Endpoint).Set("source.timeoutSeconds", 2);

        // Five days each have a lasting fault on their scans, two on their listings, and the last only passing ones.
        var passing = 0;
        proxy.FaultFor = path =>
            (
                Enumerable.Range(1, 8).Single(day => Uri.UnescapeDataString(path).Contains($"2020/08/0{day}")),
                path.Contains("_V06")
            ) switch
            {
                ( <= 5 and var day, true) => (Fault)day,
                (6, false) => Fault.CutOff,
                (7, false) => Fault.WrongPage,
                (8, true) when Interlocked.Increment(ref passing) <= 3 => Fault.SlowDown,
                _ => Fault.None,
            };
        (await _lab.Process("2020-08-01", "2020-08-08")).Refused(1, "could not be downloaded");
        Assert.All((await _lab.Days())[..7], day => Assert.Equal(("failed", ""), (day["status"], day["detector_birds"])));
        Assert.True(passing > 3);

        proxy.FaultFor = _ => Fault.None;
        (await _lab.Set("source.timeoutSeconds", 120).Process("2020-08-01", "2020-08-08")).Succeeded();
        Assert.Equal(Counts(expected), Counts(await _lab.Days()));
    }

    [SlowFact]
    public async Task A_full_disk_is_named_loses_nothing_and_the_days_complete_when_there_is_room()
    {
        var unshare = Needs.Unshare;
        var expected = await Undisturbed(4);
        const string Script = """
            mkdir "$ROOSTCOUNT_DATA"; mount -t tmpfs -o size=4m none "$ROOSTCOUNT_DATA"
            "$0" run --station KDOX --from 2020-08-01 --to 2020-08-02 >/dev/null 2>&1
            head -c $(($(df -B1 --output=avail "$ROOSTCOUNT_DATA" | tail -1) - 45000)) /dev/zero >"$ROOSTCOUNT_DATA/filler"
            "$0" run --station KDOX --from 2020-08-01 --to 2020-08-04 >/dev/null; code=$?
            rm "$ROOSTCOUNT_DATA/filler"
            "$0" run --station KDOX --from 2020-08-03 --to 2020-08-04 >/dev/null 2>&1
            "$0" export days; exit $code
            """;

        var outcome = await new Spawned(_lab.Variables, unshare, "-rm", "sh", "-c", Script, Spawned.Roostcount).Finish();

        outcome.Refused(1, "disk is full", "Free some space");
        Assert.Equal(Counts(expected), Counts(Csv.Parse(outcome.Out)));
    }

    [Fact]
    public async Task The_nightly_job_reports_a_bad_station_retries_it_and_takes_in_late_scans()
    {
        using var moto = await Moto.Start();
        await using var proxy = await FaultyProxy.Start(moto.Endpoint);
        var late = Mornings.Simulate(_lab.Scans, StoredSeason.First, scans: 4)[^1];
        Mornings.Simulate(_lab.Scans, StoredSeason.First, station: "KCLE");
        File.Move(late, _lab.PathOf("late"));
        await moto.Upload(_lab.Scans);
        proxy.FaultFor = path => path.Contains("KCLE") ? Fault.SlowDown : Fault.None;
        var clock = new FakeTimeProvider(new DateTimeOffset(2020, 8, 1, 20, 0, 0, TimeSpan.Zero));
        var monitor = $"http://127.0.0.1:{Moto.FreePort()}";
        _lab.Set("stations", "KCLE,KDOX")
            .Set("seasons.0.start", "08-01")
            .Set("seasons.0.end", "08-01")
            .Set("schedule.eachMorning", false)
            .Set("monitoring.url", monitor)
            .Set("source.location", "s3://radar")
            .Set("source.endpoint", proxy.Endpoint)
            .Set("monitoring.webhook", $"{proxy.Endpoint}/secret-hook")
            .Clock = clock;
        (await _lab.Run("reviewer", "add", "one")).Succeeded();

        await using var site = await _lab.Serve();
        await Wait.Until(() => site.Log.Contains("done: 1 days counted, 1 failed"));
        Assert.Collection(
            proxy.Posts,
            post => Assert.Contains("1 day failed", post),
            post => Assert.Contains("1 day waits", post)
        );
        Assert.Matches(@"roostcount_days_failed(\{.*\})? 1", await site.Http.GetStringAsync($"{monitor}/metrics"));
        Assert.Equal("ready\n", await site.Http.GetStringAsync($"{monitor}/readyz"));
        Assert.Equal(HttpStatusCode.NotFound, (await site.Http.GetAsync($"{monitor}/api/surveys")).StatusCode);

        proxy.FaultFor = _ => Fault.None;
        await site.PassTime(clock, TimeSpan.FromMinutes(1), until: "done: 1 days counted, 0 failed");
        File.Move(_lab.PathOf("late"), late);
        await moto.Upload(_lab.Scans);
        clock.Advance(TimeSpan.FromDays(2));
        await site.PassTime(clock, TimeSpan.FromMinutes(20), until: "4 scans used");

        var log = await new StreamReader(
            new FileStream(
                Directory.GetFiles(Path.Combine(_lab.Data, "logs"))[0],
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite
            )
        ).ReadToEndAsync();
        Assert.Contains("\"Day\":\"KCLE 2020-08-01\"", log);
        Assert.DoesNotContain("secret-hook", log + site.Log);
    }

    [Fact]
    public async Task Twenty_reviewers_at_once_lose_nothing()
    {
        await using var site = await _lab.Set("measurement.budget", 60).Store(Enumerable.Range(0, 90), length: 90).Serve();
        var receipts = await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(reviewer =>
                    Task.Run(async () =>
                    {
                        List<int> mine = [];
                        while (await site.Queue() is [_, ..] queue)
                        {
                            var day = await site.Day(queue[reviewer % queue.Count].Date);
                            var answer = day.ScreenedBirds is null
                                ? await site.Post(
                                    $"{Site.PathOf(day)}/reviews",
                                    new Submission(day.Version, ReviewOutcome.Screened)
                                )
                                : null;
                            mine.AddRange(
                                answer is null or { StatusCode: HttpStatusCode.Conflict }
                                    ? []
                                    : [(await Site.Read<Receipt>(answer)).Review]
                            );
                            await Task.Delay(200);
                        }

                        return mine;
                    })
                )
        );

        using var database = _lab.OpenDatabase();
        Assert.Equal(
            database.Read(db => db.Reviews.Select(review => review.Id).Order().ToList()),
            receipts.SelectMany(ids => ids).Order()
        );
        Assert.Equal((60, 60), (receipts.Sum(ids => ids.Count), (await site.Total()).UsableDraws));
    }
}
