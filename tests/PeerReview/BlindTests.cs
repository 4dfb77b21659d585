using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Roostcount.Findings.Screeners;
using Roostcount.Measurement.Checks;
using Roostcount.Review.Blind;
using Roostcount.Review.Screening;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Seasons;
using Roostcount.Tests.Evidence;
using Roostcount.Tests.Findings;
using Roostcount.Tests.Studies;

namespace Roostcount.Tests.PeerReview;

/// <summary>Blind second screening through the API. Every review is simulated.</summary>
public sealed class BlindTests : IDisposable
{
    private readonly Lab _lab = new Lab().WithShortSeason().Set("measurement.blindShare", 1);

    public void Dispose() => _lab.Dispose();

    private static Task<List<StationDay>> Waiting(Site site) => site.Get<List<StationDay>>("api/blind-days");

    private static string PathOf(StationDay day) => $"api/blind-days/{day.Station}/{day.Date:O}";

    private static async Task<BlindReceipt> ScreenBlind(Site site, StationDay key, Func<BlindTrack, bool> isRoost, string id = null)
    {
        var day = await site.Get<BlindDay>(PathOf(key));
        List<TrackVerdict> roosts = [.. day.Tracks.Where(isRoost).Select(track => new TrackVerdict(TrackLabel.SwallowRoost, track.Number))];
        return await Site.Read<BlindReceipt>(await site.Post($"{PathOf(key)}/reviews", new Submission(day.Version, ReviewOutcome.Screened, roosts) { Key = id }));
    }

    private static async Task AssertRefused(HttpResponseMessage answer, string words)
    {
        Assert.InRange(answer.StatusCode, HttpStatusCode.BadRequest, HttpStatusCode.Conflict);
        Assert.Contains(words, await answer.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task It_is_off_by_default_and_a_share_draws_about_that_many_days()
    {
        _lab.Variables.Remove("ROOSTCOUNT__measurement__blindShare");
        await _lab.Set("measurement.budget", 20).ImportYears(2016, 2017);
        await using (var site = await _lab.Serve())
        {
            var screened = await site.ScreenRightly();
            Assert.Empty(await Waiting(site));
            await AssertRefused(await site.Http.GetAsync(PathOf(new(screened[0].Station, screened[0].Date))), "measurement.blindShare");
        }

        await using var again = await _lab.Set("measurement.blindShare", 0.25).Serve();
        Assert.InRange((await Waiting(again)).Count, 10, 30);
        Assert.All((await _lab.Run("export", "agreement")).Rows, row => Assert.Matches("^- It takes 10 days", row.Cells("estimate", "note")));
        Assert.Matches("^- It takes 10 days", (await _lab.Run("export", "totals")).Rows[0].Cells("screeners_lower", "screeners_note"));
    }

    [Fact]
    public async Task A_blind_day_is_the_same_whatever_the_first_review_and_the_scorer_said()
    {
        _lab.Season("08-01", "08-01").Morning(1);
        (await _lab.Count(1, 1)).Succeeded();
        await using var site = await _lab.Serve();
        var path = PathOf(new("KDOX", August.Day(1)));
        List<string> answers = [];
        foreach (var label in new[] { TrackLabel.SwallowRoost, TrackLabel.NonRoost })
        {
            var day = await site.Day(August.Day(1));
            var moved = day.Tracks[0].Boxes.Select(box => OpenDay.At(box) with { RadiusMetres = 9000 + (int)label }).ToList();
            await site.Submit(day, ReviewOutcome.Screened, [new(label, day.Tracks[0].Number, moved, "a note"), .. day.Labelled(_ => label).Skip(1)]);
            var circles = (await site.Get<BlindDay>(path)).Tracks[0].Circles;
            var counted = await (await site.Post($"{path}/count", circles)).Content.ReadAsStringAsync();
            answers.Add(await site.Http.GetStringAsync(path) + await site.Http.GetStringAsync($"{path}/frames") + await site.Http.GetStringAsync("api/blind-days") + counted);
            Assert.DoesNotMatch("(?i)label|probab|score|dropped|birds|roost|review", await site.Http.GetStringAsync(path));
            Assert.DoesNotMatch(@"""score"":\d", counted);
        }

        Assert.Equal(answers[0], answers[1]);
    }

    [Fact]
    public async Task A_second_review_goes_to_another_reviewer_and_moves_a_total_only_when_the_day_is_settled()
    {
        var clock = new FakeTimeProvider(new(2021, 1, 20, 0, 0, 0, TimeSpan.Zero));
        _lab.Clock = clock;
        await _lab.Set("measurement.budget", 20).ImportYears(2016, 2016, "KDOX");
        var (ann, bob) = (await _lab.AddReviewer("Ann"), await _lab.AddReviewer("Bob"));
        await using var site = await _lab.Serve();
        site.SignIn(ann);
        await site.ScreenRightly();
        var before = await _lab.Total();
        Assert.Empty(await Waiting(site));
        await AssertRefused(await site.Http.GetAsync(PathOf(new("KDOX", new(2016, 8, 3)))), "another reviewer");
        site.SignIn(bob);
        var day = new StationDay("KDOX", new(2016, 8, 3));

        var slip = await ScreenBlind(site, day, _ => false);
        site.SignIn(ann);
        await AssertRefused(await site.Http.DeleteAsync($"api/second-reviews/{slip.Id}"), "Only its reviewer");
        site.SignIn(bob);
        (await site.Http.DeleteAsync($"api/second-reviews/{slip.Id}")).EnsureSuccessStatusCode();
        var version = (await site.Get<BlindDay>(PathOf(day))).Version;
        var second = await ScreenBlind(site, day, _ => true, "once");

        Assert.Equal(second, await Site.Read<BlindReceipt>(await site.Post($"{PathOf(day)}/reviews", new Submission(version, ReviewOutcome.NoRoosts) { Key = "once" })));
        await AssertRefused(await site.Post($"{PathOf(day)}/reviews", new Submission(version, ReviewOutcome.NoRoosts)), "already");
        Assert.Equal(before["estimate"], (await _lab.Total())["estimate"]);
        clock.Advance(TimeSpan.FromSeconds(61));
        await AssertRefused(await site.Http.DeleteAsync($"api/second-reviews/{second.Id}"), "only at once");
        var both = await site.Get<Comparison>($"api/second-reviews/{second.Id}");
        Assert.Equal((Region.BirdsOn("KDOX", 2016, 3), Region.BirdsOn("KDOX", 2016, 3) + 1500), (both.First.Birds, both.Second.Birds));

        var settlements = $"api/second-reviews/{second.Id}/settlements";
        Assert.Equal(before.Number("estimate") + 1500, (await Site.Read<SurveyTotal>(await site.Post(settlements, new SettlementRequest(true, both.Version)))).Estimate);
        await AssertRefused(await site.Post(settlements, new SettlementRequest(false, both.Version)), "after you opened it");
        await AssertRefused(await site.Http.DeleteAsync($"api/second-reviews/{second.Id}"), "settled");
        Assert.Equal(
            ["guided Ann false false - -", "copy Bob true false - -", "blind Bob false true - -", "blind Bob false false second Bob"],
            (await _lab.Run("export", "reviews")).Rows.Where(row => row["date"] == "2016-08-03").Cells("kind", "reviewer", "counts", "withdrawn", "settled_for", "settled_by")
        );
        var now = await site.Get<Comparison>($"api/second-reviews/{second.Id}");
        Assert.Equal(both.First.Birds, now.First.Birds);
        Assert.Equal(before.Number("estimate"), (await Site.Read<SurveyTotal>(await site.Post(settlements, new SettlementRequest(false, now.Version)))).Estimate);
    }

    [Fact]
    public async Task Agreement_finds_the_screener_who_counts_clutter_and_the_intervals_widen()
    {
        await _lab.Set("measurement.budget", 8).ImportYears(2016, 2019, "KDOX");
        var (ann, bob) = (await _lab.AddReviewer("Ann"), await _lab.AddReviewer("Bob"));
        await using var site = await _lab.Serve();

        // Ann takes only the western track, which is the roost. Bob takes both.
        site.SignIn(ann);
        await site.ScreenRightly(most: 16);
        site.SignIn(bob);
        while (await site.Queue() is [var next, ..])
        {
            var day = await site.Day(next.Date);
            await site.Submit(day, ReviewOutcome.Screened, day.Labelled(_ => TrackLabel.SwallowRoost));
        }

        foreach (var day in await Waiting(site))
        {
            await ScreenBlind(site, day, _ => true);
        }

        var oneWay = (await _lab.Run("export", "agreement")).Rows;
        Assert.Matches("^- It cannot be told", oneWay.Find(row => row["measure"] == "pull-on-birds").Cells("estimate", "note"));
        site.SignIn(ann);
        foreach (var day in await Waiting(site))
        {
            await ScreenBlind(site, day, track => track.Number == 1);
        }

        var rows = (await _lab.Run("export", "agreement")).Rows.ToDictionary(row => $"{row["measure"]}{row["reviewer"]}");
        var reviews = (await _lab.Run("export", "reviews")).Rows;
        var (byAnn, byBob) = (Birds("Ann"), Birds("Bob"));
        Assert.Equal("0.5 32", rows["tracks"].Cells("estimate", "days"));
        Assert.Equal(2 * byAnn / (byAnn + byBob), rows["birds"].Number("estimate"), 1e-4);
        Assert.InRange(Math.Sqrt(byBob / byAnn) - 1, rows["leanBob"].Number("lower"), rows["leanBob"].Number("upper"));
        Assert.True(rows["leanAnn"].Number("upper") < 0);
        Assert.InRange(0, rows["pull-on-birds"].Number("lower"), rows["pull-on-birds"].Number("upper"));
        foreach (var row in (await _lab.Run("export", "totals")).Rows.Concat((await _lab.Run("export", "trends")).Rows))
        {
            Assert.True(row.Number("screeners_lower") < row.Number("lower") && row.Number("upper") < row.Number("screeners_upper"));
        }

        Assert.Matches("With screeners.*How far do the screeners agree.*agree on 50%.*How good is the detector.*Could the rules", await site.Http.GetStringAsync("api/report.html"));

        var overview = await site.Get<JsonNode>("api/surveys/KDOX/2016/overview");
        Assert.Equal((await _lab.Run("export", "totals")).Rows[0].Number("screeners_upper"), (double)overview["withScreeners"]["upper"], 0.01);
        (await _lab.Run("report", "--season", "2016", "--out", _lab.PathOf("report"))).Succeeded();
        Assert.Contains("of which 24 are of seasons that were not selected", File.ReadAllText(_lab.PathOf("report/agreement.csv")));

        double Birds(string reviewer) => reviews.Where(row => row["reviewer"] == reviewer).Sum(row => row.Number("birds"));
    }

    [SlowFact]
    public async Task It_works_alike_on_PostgreSQL()
    {
        using var postgres = new Postgres();
        _lab.Set("database.postgres", postgres.Address);

        await A_second_review_goes_to_another_reviewer_and_moves_a_total_only_when_the_day_is_settled();

        Assert.Equal("1", (await _lab.Run("export", "agreement")).Rows[0]["days"]);
        (await _lab.Run("export", "package", "--out", _lab.PathOf("package"))).Succeeded();
    }

    [Fact]
    public void Taking_the_other_track_of_one_ring_is_no_disagreement()
    {
        static ReviewedTrack Track(int? number, TrackLabel label, double east, double birds) => new(number, label, [new(default, east, 0, 9000, null, birds)], birds, null);
        ReviewedTrack[] first = [Track(1, TrackLabel.Duplicate, 0, 90), Track(2, TrackLabel.SwallowRoost, 500, 100), Track(3, TrackLabel.NonRoost, 8e4, 7), Track(null, TrackLabel.SwallowRoost, 8e4, 8)];
        ReviewedTrack[] second = [Track(1, TrackLabel.SwallowRoost, 0, 90), Track(2, TrackLabel.NonRoost, 500, 100), Track(3, TrackLabel.SwallowRoost, 8e4, 7), Track(null, TrackLabel.SwallowRoost, -8e4, 5)];

        Assert.Equal<JudgedTrack>(
            [new(null, null, true, false), new(100, 90, true, true), new(8, 7, true, false), new(null, null, false, null), new(null, 5, false, null)],
            TrackMatching.Of((first, 1), (second, 1), [2])
        );
    }

    [Fact]
    public async Task A_second_review_without_the_scans_is_no_pair()
    {
        _lab.Season("08-01", "08-01").Morning(1);
        (await _lab.Count(1, 1)).Succeeded();
        await _lab.ScreenAll();
        await using var site = await _lab.Serve();
        var path = PathOf(new("KDOX", August.Day(1)));

        await Site.Read<BlindReceipt>(await site.Post($"{path}/reviews", new Submission((await site.Get<BlindDay>(path)).Version, ReviewOutcome.NoRoosts) { ScansSeen = 0 }));

        Assert.Equal("0", (await _lab.Run("export", "agreement")).Rows[0]["days"]);
    }

    [Fact]
    public async Task One_reviewer_gets_their_own_days_and_no_lean()
    {
        await _lab.ImportYears(2016, 2016, "KDOX");
        await using var site = await _lab.Serve();
        await site.ScreenRightly();
        foreach (var day in await Waiting(site))
        {
            await ScreenBlind(site, day, track => track.Number == 1);
        }

        var rows = (await _lab.Run("export", "agreement")).Rows;

        Assert.Matches("^1 1 One person", rows[0].Cells("estimate", "upper", "note"));
        Assert.InRange(rows[0].Number("lower"), 0.7, 0.9);
        Assert.Matches("^lean - A lean takes two", rows[^1].Cells("measure", "estimate", "note"));
        Assert.Contains("no screener's lean", (await _lab.Total())["screeners_note"]);
    }
}
