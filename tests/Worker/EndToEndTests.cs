using Microsoft.Extensions.Time.Testing;
using Roostcount.Radar.Sources;
using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Tracking;

namespace Roostcount.Tests.Worker;

public class EndToEndTests(ITestOutputHelper output)
{
    // Most of these mornings are training data: this shows the plumbing, not accuracy.
    [Fact]
    public async Task Real_mornings_in_a_bucket_become_a_seasonal_total()
    {
        var (archive, labels) = (Mornings.Real("KDOX2010"), Csv.Shared("data/roost-frames/labels.csv"));
        using var lab = new Lab().Set("measurement.budget", 10);
        using var moto = await Moto.Start();
        await moto.Upload(archive);
        string[] source = ["--source", "s3://radar", "--endpoint", moto.Endpoint];

        (await lab.Process("2010-06-01", "2010-10-31", source)).Succeeded();
        var mornings = (await lab.Days()).Where(day => day.Number("scans") > 0).ToList();
        var withBirds = mornings.Count(day => day.Number("detector_birds") > 0);
        output.WriteLine($"Birds on {withBirds} of {mornings.Count} mornings.");
        Assert.InRange(mornings.Count, 28, 31);
        Assert.True(withBirds >= 0.7 * mornings.Count);

        var downloads = moto.Downloads;
        Assert.Contains(
            $"{mornings.Count} already done",
            (await lab.Process("2010-06-01", "2010-10-31", source)).Succeeded().Out
        );
        Assert.Equal(downloads, moto.Downloads);

        await using var site = await lab.Serve();
        while (await site.Queue() is [var next, ..])
        {
            await SimulateScreening(site, next.Date, labels);
        }

        Assert.Equal("true", (await lab.Total())["provisional"]);
        (await lab.Run("accept", "--station", "KDOX", "--reason", "only the labelled mornings are here")).Succeeded();
        var sampled = await lab.Total();
        Assert.Equal(("10", "false", "122"), (sampled["days_screened"], sampled["provisional"], sampled["days_lacking"]));
        Assert.True(sampled.Number("lower") < sampled.Number("estimate") && sampled.Number("estimate") < sampled.Number("upper"));

        foreach (var day in (await lab.Days()).Where(day => day["status"] == "done" && day["screened_birds"] == ""))
        {
            await SimulateScreening(site, DateOnly.ParseExact(day["date"], "O"), labels);
        }

        var (whole, sum) = (
            await lab.Total(),
            (await lab.Days()).Where(day => day["status"] == "done").Sum(day => day.Number("screened_birds"))
        );
        output.WriteLine(
            $"From 10 days {sampled["estimate"]} ({sampled["lower"]} to {sampled["upper"]}); from all {whole["estimate"]}."
        );
        Assert.True(sum > 0);
        Assert.All(["estimate", "lower", "upper", "confirmed_birds"], column => Assert.Equal(sum, whole.Number(column), 0.2));
    }

    [Fact]
    public async Task The_nightly_job_counts_each_new_morning_once()
    {
        using var lab = new Lab().Set("stations", "KDOX").Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-20").Set("schedule.eachMorning", false);
        using var moto = await Moto.Start();
        Assert.All([1, 2, 3], day => Mornings.Simulate(lab.Scans, new(2020, 8, day)));
        await moto.Upload(lab.Scans);
        var clock = new FakeTimeProvider(new DateTimeOffset(2020, 8, 2, 20, 0, 0, TimeSpan.Zero));
        lab.Clock = clock;

        await using (var site = await lab.Serve("serve", "--source", "s3://radar", "--endpoint", moto.Endpoint))
        {
            await Wait.Until(() => site.Log.Contains("done: 2 days counted"));
            Assert.NotEmpty(await site.Queue());
            await site.PassTime(clock, TimeSpan.FromMinutes(20), until: "done: 1 days counted");
            var downloads = moto.Downloads;
            await site.PassTime(clock, TimeSpan.FromMinutes(20), until: "done: 0 days counted");
            Assert.Equal((9, 9), (downloads, moto.Downloads));
        }

        using var byHand = new Lab();
        (await byHand.Process("2020-08-01", "2020-08-03", "--source", lab.Scans)).Succeeded();
        Assert.Equal(
            (await byHand.Days()).Select(day => day["detector_birds"]),
            (await lab.Days()).Take(3).Select(day => day["detector_birds"])
        );
    }

    [Fact]
    public async Task An_unreadable_scan_is_skipped_and_its_day_says_so()
    {
        using var lab = new Lab();
        File.WriteAllText(Mornings.Simulate(lab.Scans, new(2020, 8, 1), scans: 4)[1], "<html>not radar</html>");
        File.WriteAllText(Mornings.Simulate(lab.Scans, new(2020, 8, 2), scans: 1)[0], "");

        Assert.Contains("It is not radar data", (await lab.Process("2020-08-01", "2020-08-02")).Succeeded().Error);

        Assert.Equal(
            [("done", "3", "1"), ("no-data", "0", "1")],
            (await lab.Days()).Select(day => (day["status"], day["scans"], day["scans_lost"]))
        );
    }

    [Fact]
    public async Task Counting_again_alike_leaves_a_screened_count_alone_and_never_loses_a_day()
    {
        using var lab = new Lab();
        var files = Mornings.Simulate(lab.Scans, new(2020, 8, 1));
        (await lab.Process("2020-08-01", "2020-08-01")).Succeeded();
        await using var site = await lab.Serve();
        await site.ScreenQueue();
        var before = Assert.Single(await lab.Days());

        (await lab.Set("detector.minScore", 0.2).Process("2020-08-01", "2020-08-01", "--redo")).Succeeded();
        var after = Assert.Single(await lab.Days());
        Assert.Equal(("count-2", "known"), (after["counted_by"], after["state"]));
        Assert.Equal(before["screened_birds"], after["screened_birds"]);
        Assert.Equal(
            before.Number("screened_birds"),
            (await site.Day(new(2020, 8, 1))).Tracks.Where(track => track.Label.IsRoost()).Sum(track => track.Birds.Value),
            0.01
        );

        files.ForEach(File.Delete);
        (await lab.Process("2020-08-01", "2020-08-01", "--redo")).Succeeded();
        Assert.Equal(
            ("done", after["detector_birds"]),
            (await lab.Days()).Select(day => (day["status"], day["detector_birds"])).Single()
        );
    }

    /// <summary>Accepts the tracks that lie on a labelled roost.</summary>
    private static async Task SimulateScreening(Site site, DateOnly date, List<Dictionary<string, string>> labels)
    {
        var day = await site.Day(date);
        var roosts = labels
            .Where(row => row["scan"].StartsWith("KDOX", StringComparison.Ordinal))
            .ToLookup(
                row => ScanName.Parse(row["scan"]).Value.Time,
                row => new Circle(row.Number("x_m"), row.Number("y_m"), row.Number("radius_m"))
            );
        await site.Submit(
            day,
            ReviewOutcome.Screened,
            [
                .. day.Tracks.Select(track => new TrackVerdict(
                    track.Label != TrackLabel.Duplicate
                    && track.Boxes.Any(box => roosts[box.Time].Any(roost => roost.Overlap(box.Circle()) > 0.3))
                        ? TrackLabel.SwallowRoost
                        : TrackLabel.NonRoost,
                    track.Number
                )),
            ]
        );
    }
}
