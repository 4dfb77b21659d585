using Roostcount.Review.Frames;
using Roostcount.Storage.Model;
using Roostcount.Tests.Histories;
using Roostcount.Worker.Processing;
using static Roostcount.Tests.Evidence.August;

namespace Roostcount.Tests.Evidence;

/// <summary>A review rests on exactly what it was shown. Reviews are simulated.</summary>
public sealed class ReviewBasisTests : IDisposable
{
    private static readonly double LighterBirds = Math.Pow(54 / 20.0, 0.699);

    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task A_corrected_run_with_one_more_track_sends_its_reviews_back()
    {
        await ImportRun([1, 2], [1000], season: 2);
        await using var site = await _lab.Serve();
        await AcceptEveryTrack(site);
        Assert.Equal("2000 false", await Total());

        var said = await ImportRun([1, 2], [10_000, 5]);

        Assert.Contains("2,000 as before, now provisional. 2 reviews are now stale", said);
        Assert.Contains("gives its roosts other birds", (await site.Day(Day(1))).WhyStale);
        Assert.Equal("2000 true", await Total());
        await AcceptEveryTrack(site);
        Assert.Equal("20010 false", await Total());
    }

    [Fact]
    public async Task Files_that_are_imported_again_under_another_mass_leave_no_day_in_the_old_unit()
    {
        int[] days = [1, 2, 3, 4, 5, 6];
        await ImportRun(days, [1000], season: 6);
        await using (var site = await _lab.Serve())
        {
            await AcceptEveryTrack(site, most: 3);
        }

        (await _lab.Set("counting.massGrams", 20).Run("settings", "--apply")).Succeeded();
        Assert.Contains("3 reviews are now stale", await ImportRun(days, [1000]));

        await using var again = await _lab.Serve();
        await AcceptEveryTrack(again);
        Assert.Equal("6000 false", await Total());
    }

    [Fact]
    public async Task A_table_under_todays_settings_does_not_make_the_old_birds_of_imported_labels_good_again()
    {
        const string Labels = "track_id,filename,det_score,x,y,r,label\n1,KDOX20200801_100000_V06,0.9,200,170,8,swallow-roost";
        await ImportRun([1], [1000], season: 1, Labels);
        (await _lab.Set("counting.maxDbz", 35).Run("settings", "--apply")).Succeeded();
        await _lab.Import("screened.csv", "station,date,count\nKDOX,2020-08-01,1200", "--screened");

        await using var site = await _lab.Serve();
        var day = await site.Day(Day(1));

        Assert.Equal(1200, day.ScreenedBirds);
        Assert.Null(Assert.Single(day.Tracks).Birds);
    }

    [Fact]
    public async Task A_review_does_not_fall_back_on_equal_numbers_that_were_counted_with_another_limit()
    {
        await ImportRun([1], [1000], season: 1);
        (await _lab.Set("counting.maxDbz", 35).Run("settings", "--apply")).Succeeded();
        await ImportRun([1], [1000]);
        await using var site = await _lab.Serve();
        await AcceptEveryTrack(site);
        Assert.Equal("1000 false", await Total());

        Assert.Contains("1 review is now stale", (await _lab.Run("import", "--undo", "2")).Succeeded().Out);
    }

    [Fact]
    public async Task An_exact_conversion_keeps_a_review()
    {
        await ImportRun([1], [1000], season: 1);
        await using (var site = await _lab.Serve())
        {
            await AcceptEveryTrack(site);
        }

        (await _lab.Set("counting.massGrams", 20).Run("settings", "--apply")).Succeeded();
        await ImportRun([1], [1000 * LighterBirds]);

        Assert.Equal(1000 * LighterBirds, (await _lab.Total()).Number("estimate"), 0.01);
        Assert.Equal("false", (await _lab.Total())["provisional"]);
        var evidence = await _lab.Run("evidence", "--station", "KDOX", "--date", "2020-08-01");
        Assert.Contains("on no scan, as shown by import-1, with birds from import-1", evidence.Out);
    }

    [Fact]
    public async Task A_day_that_was_screened_with_nothing_to_see_comes_back_when_it_has_tracks()
    {
        await ImportRun([1, 2, 3], [1000], season: 5, "station_day,n_animals\nKDOX20200804,0\nKDOX20200805,0");
        await using var site = await _lab.Serve();
        await AcceptEveryTrack(site);
        Assert.Equal("3000 false", await Total());

        (await _lab.Run("import", "--undo", "1")).Succeeded();
        await ImportRun([1, 2, 3], [1000]);
        await ImportRun([4, 5], [50_000]);

        Assert.Equal("3000 true", await Total());
        Assert.Equal(2, await AcceptEveryTrack(site));
        Assert.Equal("103000 false", await Total());
    }

    [Fact]
    public async Task An_accepted_stale_review_is_open_again_when_its_run_is_corrected_once_more()
    {
        await ImportRun([1], [1000], season: 1);
        await using var site = await _lab.Serve();
        await AcceptEveryTrack(site);
        await ImportRun([1], [1001]);
        (await _lab.Run("accept", "--all", "--reason", "one bird")).Succeeded();
        Assert.Equal("1000 false", await Total());

        await ImportRun([1], [90_000]);

        Assert.Equal("1000 true", await Total());
    }

    [Fact]
    public async Task Labels_from_before_a_day_was_given_up_take_the_corrected_birds()
    {
        await ImportRun([1], [1000], season: 1);
        await using var site = await _lab.Serve();
        await AcceptEveryTrack(site);
        await ImportRun([1], [7000]);
        await site.Submit(await site.Day(Day(1)), ReviewOutcome.CannotJudge);

        Assert.Equal(7000, (await site.Submit(await site.Day(Day(1)))).Birds);
        Assert.Equal("7000 false", await Total());
    }

    [Fact]
    public async Task A_searched_imported_day_is_stale_under_another_window()
    {
        _lab.Morning(1);
        await _lab.Season("08-01", "08-01").Import("counts.csv", "station,date,count\nKDOX,2020-08-01,0");
        Assert.Equal("0 0", (await _lab.ScreenAll()).Cells("days_stale", "days_not_searched"));

        (await _lab.Set("window.minutesBefore", 60).Run("settings", "--apply")).Succeeded();

        Assert.Equal(["old-review"], (await _lab.Days()).Cells("gap"));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("serve")]
    [InlineData("page")]
    public async Task A_review_without_its_scans_comes_back_when_they_can_be_shown(string noticedBy)
    {
        var files = _lab.Season("08-01", "08-01").Morning(1);
        (await _lab.Count(1, 1)).Succeeded();
        files.ForEach(File.Delete);
        Assert.Equal("false 1", (await _lab.ScreenAll()).Cells("provisional", "days_not_searched"));
        await using var early = noticedBy == "page" ? await _lab.Serve() : null;

        _lab.Morning(1);
        var said = noticedBy == "run" ? (await _lab.Count(1, 1)).Succeeded().Out : null;
        Assert.True(said is null || said.Contains("back in the queue: 1"), said);
        await using var late = early is null ? await _lab.Serve() : null;
        var site = early ?? late;
        if (early is not null)
        {
            await site.Get<List<PreparedScan>>("api/days/KDOX/2020-08-01/frames");
        }

        await Wait.Until(async () => await site.Queue() is [{ Stale: true }]);
        Assert.Equal("true", (await _lab.Total())["provisional"]);
        Assert.Equal(1, await site.ScreenQueue());
        Assert.Equal("false 0", (await _lab.Total()).Cells("provisional", "days_not_searched"));
    }

    [Fact]
    public async Task Scans_that_are_listed_but_unreadable_bring_no_review_back()
    {
        var files = _lab.Season("08-01", "08-01").Morning(1);
        (await _lab.Count(1, 1)).Succeeded();
        CutShort(files[0]);
        await using (var site = await _lab.Serve())
        {
            await site.Get<List<PreparedScan>>("api/days/KDOX/2020-08-01/frames");
            await site.ScreenQueue();
        }

        (await _lab.Count(1, 1)).Succeeded();

        Assert.Equal("false 1", (await _lab.Total()).Cells("provisional", "days_not_searched"));
        Assert.Contains("on 3 of 4 scans", (await _lab.Run("evidence", "--station", "KDOX", "--date", "2020-08-01")).Out);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Scans_that_come_back_after_a_replacement_are_counted_by_a_plain_run(bool isSameSource)
    {
        var files = _lab.Season("08-01", "08-01").Morning(1, scans: 5);
        (await _lab.Count(1, 1)).Succeeded();
        files.Skip(2).ToList().ForEach(File.Delete);
        _lab.Morning(1, scans: 2, _lab.PathOf("mirror"));
        (await _lab.Count(1, 1, "--replace", "--source", isSameSource ? _lab.Scans : _lab.PathOf("mirror"))).Succeeded();
        Assert.Equal(["2"], (await _lab.Days()).Cells("scans"));

        _lab.Morning(1, scans: 5);

        Assert.Contains("1 counted", (await _lab.Count(1, 1)).Succeeded().Out);
        Assert.Equal(["5"], (await _lab.Days()).Cells("scans"));
        Assert.Contains("1 already done", (await _lab.Count(1, 1)).Succeeded().Out);
    }

    [Fact]
    public async Task Screening_imported_tracks_beside_too_few_scans_comes_to_an_end()
    {
        var sky = new Sky(seed: 1415);
        await using var product = new Installation(sky);
        var date = Sky.Dates[1];
        var thin = Enumerable.Range(0, Sky.Scans).First(scan => sky.Birds(date, 1 << scan, new(), 0, 1, 2) == 0);
        Sky.Put(product.Sources[0], date, thin, Copy.Whole);
        await product.Run([date], product.Sources[0], Occasion.Run);
        product.Import(ToolRun.Files([new(date, 1) { Birds = [700] }]), new());

        await product.Submit(product.Open(date), ReviewOutcome.Screened, [new(TrackLabel.SwallowRoost, 1)]);

        Assert.Equal((null, 700), (product.Day(date).Gap, product.Day(date).ScreenedBirds));
    }

    private async Task<string> Total() => (await _lab.Total()).Cells("estimate", "provisional");

    /// <summary>A run of roost-system with these tracks' birds on each of the days. Returns what the import said.</summary>
    private async Task<string> ImportRun(int[] days, double[] birds, int? season = null, params string[] otherTables)
    {
        if (season is not null)
        {
            _lab.Season("08-01", $"08-{season:00}");
        }

        var boxes = days.SelectMany(_ => birds.Index(), (day, track) => (Key: $"\n{track.Index + 1},KDOX202008{day:00}_100000_V06", track));
        string[] tables =
        [
            "track_id,filename,det_score,x,y,r" + string.Concat(boxes.Select(box => $"{box.Key},0.9,{200 + 90 * box.track.Index},170,8")),
            "track_id,filename,sweep_angle,n_animals" + string.Concat(boxes.Select(box => $"{box.Key},0.5,{box.track.Item:R}")),
            .. otherTables,
        ];
        return (await _lab.Run(["import", .. tables.Select((table, index) => _lab.Write($"{index}.txt", table))])).Succeeded().Out;
    }

    /// <summary>Screens the queue. Returns how many days it took.</summary>
    private static async Task<int> AcceptEveryTrack(Site site, int most = 20)
    {
        var screened = 0;
        for (; screened < most && await site.Queue() is [var next, ..]; screened++)
        {
            var day = await site.Day(next.Date);
            await site.Submit(day, ReviewOutcome.Screened, day.Labelled(_ => TrackLabel.SwallowRoost));
        }

        return screened;
    }
}
