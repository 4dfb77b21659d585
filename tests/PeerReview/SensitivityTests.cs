using Microsoft.Data.Sqlite;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Radar.Volumes;
using Roostcount.Review.Screening;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Settings;
using Roostcount.Tests.Evidence;
using Roostcount.Tests.Findings;
using Roostcount.Tests.Studies;
using Roostcount.Tracking;
using Roostcount.Tracking.Counting;

namespace Roostcount.Tests.PeerReview;

/// <summary>Each variant is held against a whole new count under its setting, with the same simulated reviews.</summary>
public sealed class SensitivityTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    private static async Task<Dictionary<string, Dictionary<string, string>>> Variants(Lab lab) =>
        (await lab.Run("export", "sensitivity")).Rows.Where(row => row["season"] != "").ToDictionary(row => row["variant"]);

    /// <summary>Labels go by a track's number, so that they are the same in every count. One roost is drawn.</summary>
    private static async Task<Dictionary<string, string>> Screen(Lab lab, Func<TrackView, bool> isKept = null)
    {
        await using var site = await lab.Serve();
        foreach (var date in (await lab.Days()).Where(day => day["status"] == "done").Select(day => DateOnly.ParseExact(day["date"], "O")))
        {
            var day = await site.Day(date);
            var drawn = new TrackVerdict(TrackLabel.SwallowRoost, Circles: [new(day.Scans[1].Time, 20_000, -35_000, 9000)]);
            await site.Submit(day, ReviewOutcome.Screened, [.. day.Labelled(track => isKept?.Invoke(track) == false ? TrackLabel.NonRoost : LabelOf(track)), drawn]);
        }

        return await lab.Total();
    }

    private static bool IsNear(TrackView track) => double.Hypot(track.Boxes[0].XMetres, track.Boxes[0].YMetres) <= 100_000;

    private static TrackLabel LabelOf(TrackView track) => (track.Number % 3) switch { 0 => TrackLabel.NonRoost, 1 => TrackLabel.SwallowRoost, _ => TrackLabel.WeatherRoost };

    private static async Task AssertLikeRecounts(Lab lab, string from, string to, string otherRule)
    {
        (await lab.Process(from, to)).Succeeded();
        var usual = await Screen(lab);
        var variants = await Variants(lab);
        Assert.Equal(usual["estimate"], variants["as-counted"]["estimate"]);
        foreach (var (variant, key, value) in new[] { ("other-rule", "rule", otherRule), ("no-rhohv-limit", "maxCorrelation", "1.1"), ("40-dbz", "maxDbz", "40") })
        {
            using var recount = new Lab();
            lab.Variables.Where(one => one.Key != "ROOSTCOUNT_DATA").ToList().ForEach(one => recount.Variables[one.Key] = one.Value);
            (await recount.Set($"counting.{key}", value).Process(from, to)).Succeeded();
            Assert.Equal((await Screen(recount)).Number("estimate"), variants[variant].Number("estimate"), 0.011);
        }

        Assert.Equal((await Screen(lab, track => LabelOf(track) == TrackLabel.SwallowRoost))["estimate"], variants["clean-labels"]["estimate"]);
        Assert.Equal((await Screen(lab, IsNear))["estimate"], variants["within-100-km"]["estimate"]);
    }

    [SlowFact]
    public async Task On_real_mornings_each_variant_equals_a_recount()
    {
        _lab.Season("09-20", "09-23").Set("source.location", Mornings.Real("KDOX2010"));

        await AssertLikeRecounts(_lab, "2010-09-20", "2010-09-23", "interpolated");

        Assert.NotEqual("0", (await Variants(_lab))["40-dbz"]["change_percent"]);
    }

    [SlowTheory]
    [InlineData("published", "interpolated")]
    [InlineData("interpolated", "published")]
    public async Task So_it_does_on_a_dense_pattern_of_which_a_run_reads_only_some_tilts(string rule, string otherRule)
    {
        // The lower limits make the simulated echo differ under every variant.
        _lab.Season("08-01", "08-01").Set("counting.rule", rule).Set("counting.maxCorrelation", 0.7).Set("counting.maxDbz", 12);
        Mornings.SimulateInRecords(_lab.Scans, August.Day(1));

        await AssertLikeRecounts(_lab, "2020-08-01", "2020-08-01", otherRule);

        var variants = await Variants(_lab);
        Assert.All(["other-rule", "no-rhohv-limit", "40-dbz"], variant => Assert.NotEqual("0", variants[variant]["change_percent"]));
    }

    [SlowTheory]
    [InlineData(CountingRule.Published, CountingRule.Interpolated)]
    [InlineData(CountingRule.Interpolated, CountingRule.Published)]
    public void On_real_scans_a_circles_variants_are_its_counts_under_those_settings(CountingRule rule, CountingRule otherRule)
    {
        var settings = new CountingSettings { Rule = rule };
        var counter = new BirdCounter(settings).Variants;
        Circle[] circles = [new(10e3, 12e3, 8e3), new(-40e3, 50e3, 12e3), new(20e3, -95e3, 15e3), new(130e3, 10e3, 10e3)];
        var files = Directory.GetFiles(Needs.Shared("data/no-roosts"), "*_V06*").Order().DistinctBy(path => Path.GetFileName(path)[..8]).Take(6).ToList();
        Assert.NotEmpty(files);
        foreach (var volume in files.Select(path => VolumeReader.ReadFile(path)))
        {
            var sweeps = counter.Prepare(volume, []);
            var found = circles.Select(circle => counter.Count(sweeps, circle, hasUnreadCuts: false)).ToList();
            AssertCounts(settings with { Rule = otherRule }, birds => birds.OtherRule.Value);
            AssertCounts(settings with { MaxCorrelation = 1.1 }, birds => birds.NoCorrelationLimit);
            AssertCounts(settings with { MaxDbz = 40 }, birds => birds.Limit40Dbz);

            void AssertCounts(CountingSettings other, Func<VariantBirds, double> birdsOf)
            {
                var recounter = new BirdCounter(other);
                var own = recounter.Prepare(volume, []);
                Assert.All(circles.Zip(found), one => Assert.Equal(recounter.Count(own, one.First), birdsOf(one.Second), 1e-4));
            }
        }
    }

    [Fact]
    public async Task Days_from_before_say_what_they_lack_and_get_it_without_screening_and_a_new_mass_scales_it()
    {
        _lab.Season("08-01", "08-01").Set("counting.maxDbz", 20).Morning(1);
        (await _lab.Count(1, 1)).Succeeded();
        await Screen(_lab);
        var whole = await Variants(_lab);
        using (var connection = new SqliteConnection($"Data Source={new DataFolder(_lab.Data).DatabaseFile};Pooling=False"))
        {
            connection.Open();
            new SqliteCommand("UPDATE Reviews SET Tracks = replace(Tracks, 'ariants', 'anished')", connection).ExecuteNonQuery();
        }

        var lacking = await Variants(_lab);
        Assert.Matches("^- On 1 screened day.*count-variants", lacking["40-dbz"].Cells("estimate", "note"));
        Assert.Equal(whole["clean-labels"], lacking["clean-labels"]);
        Directory.Move(_lab.Scans, _lab.PathOf("moved"));
        (await _lab.Run("count-variants")).Refused(1, "--source");
        (await _lab.Run("count-variants", "--source", _lab.PathOf("moved"))).Succeeded();
        Assert.Equal(whole.Values, (await Variants(_lab)).Values);
        Assert.Contains("variants: 0,", (await _lab.Run("count-variants")).Out);

        (await _lab.Set("counting.massGrams", 20).Run("settings", "--apply")).Succeeded();
        var scaled = await Variants(_lab);
        Assert.NotEqual(whole["40-dbz"]["estimate"], scaled["40-dbz"]["estimate"]);
        Assert.Equal(whole.Values.Cells("change_percent"), scaled.Values.Cells("change_percent"));
    }

    [Fact]
    public async Task Filling_hidden_mornings_gives_what_calling_them_unjudged_would()
    {
        await _lab.WithShortSeason().Set("measurement.budget", 20).ImportYears(2016, 2016, "KDOX");
        await using var site = await _lab.Serve();
        await site.ScreenRightly();
        Assert.Contains("--cannot-judge", (await Variants(_lab))["hidden-filled"]["note"]);
        using (var database = _lab.OpenDatabase())
        {
            database.Write(db => db.Days.ToList().ForEach(HideTheNinth));
        }

        var hidden = (await Variants(_lab))["hidden-filled"];
        await site.Submit(await site.Day(new(2016, 8, 9)), ReviewOutcome.CannotJudge);

        Assert.Equal((await _lab.Total()).Cells("filled_estimate", "filled_lower", "filled_upper"), hidden.Cells("estimate", "lower", "upper"));
        Assert.True(hidden.Number("change_percent") < 0);

        static void HideTheNinth(Day day)
        {
            var sunrise = SunTimes.Of(SunEvent.Sunrise, StationTable.Get("KDOX"), day.Date);
            (day.Origin, day.IsMostlyHidden) = (DayOrigin.Radar, day.Date.Day == 9);
            (day.Settings, day.Scans) = (CountingRules.Default.ToJson(), [new("scan", sunrise, 1) { RainShare = day.IsMostlyHidden ? 0.9 : 0 }]);
        }
    }

    [Fact]
    public async Task A_variant_of_a_sampled_season_is_the_total_that_its_labels_would_give()
    {
        await _lab.WithShortSeason().ImportYears(2016, 2016, "KDOX");
        await using var site = await _lab.Serve();
        List<DateOnly> screened = [];
        while (await site.Queue() is [var next, ..])
        {
            var day = await site.Day(next.Date);
            await site.Submit(day, ReviewOutcome.Screened, day.Labelled(track => track.Number == 1 ? TrackLabel.SwallowRoost : TrackLabel.ApRoost));
            screened.Add(next.Date);
        }

        var variants = await Variants(_lab);
        Assert.Equal((await _lab.Total()).Cells("estimate", "lower", "upper"), variants["as-counted"].Cells("estimate", "lower", "upper"));
        Assert.Matches("^- .*imported", variants["40-dbz"].Cells("estimate", "note"));

        foreach (var date in screened)
        {
            await site.Review("KDOX", date);
        }

        Assert.Equal((await _lab.Total()).Cells("estimate", "lower", "upper"), variants["clean-labels"].Cells("estimate", "lower", "upper"));
        Assert.True(variants["clean-labels"].Number("change_percent") < 0);
    }

    [Fact]
    public async Task A_planted_step_is_found_at_its_date_and_the_true_trend_comes_back()
    {
        var random = new Random(1);
        var upgrades = new Dictionary<string, DateOnly> { ["KCLE"] = new(2012, 8, 11), ["KDOX"] = new(2013, 1, 1) };
        var days = (
            from station in upgrades.Keys
            from year in Enumerable.Range(2003, 18)
            from date in Enumerable.Range(1, 20).Select(day => new DateOnly(year, 8, day))
            let isUpgraded = date >= upgrades[station]
            select (Scan: $"{station}{date:yyyyMMdd}_110000_V0{(isUpgraded ? 6 : 3)}", Birds: 1000 * Math.Pow(0.97, year - 2003) * (isUpgraded ? 1.3 : 1) * (0.9 + 0.2 * random.NextDouble()))
        ).ToList();
        var tracks = "track_id,filename,det_score,x,y,r,viewed,label" + string.Concat(days.Select(day => $"\n1,{day.Scan},0.9,200,170,8,true,swallow-roost"));
        var sweeps = "track_id,filename,sweep_angle,n_animals" + string.Concat(days.Select(day => $"\n1,{day.Scan},0.5,{day.Birds:0}"));
        (await _lab.WithShortSeason().Run("import", _lab.Write("tracks.csv", tracks), _lab.Write("sweeps.txt", sweeps))).Succeeded();

        var rows = (await _lab.Run("export", "sensitivity")).Rows;

        var steps = rows.FindAll(row => row["step"] == "dual-polarisation");
        Assert.Equal(["KCLE 2012-08-11", "KDOX 2013-08-01", "KCLE KDOX -"], steps.Cells("stations", "step_date"));
        Assert.All(steps, row => Assert.Equal(30, row.Number("step_percent"), 3.0));
        Assert.All(steps, row => Assert.Equal(-3, row.Number("percent_per_year"), 0.25));
        Assert.InRange(30, steps[^1].Number("step_lower"), steps[^1].Number("step_upper"));
        var usual = rows.FindAll(row => row.Cells("variant", "season") == "as-counted -");
        Assert.Equal((await _lab.Run("export", "trends")).Rows.Cells("percent_per_year", "lower"), usual.Cells("percent_per_year", "percent_lower"));
        Assert.InRange(usual[^1].Number("percent_per_year"), -1.2, -0.6);
        Assert.Contains("not recorded", rows.FindLast(row => row["step"] == "dense-patterns")["note"]);
    }
}
