using System.Net.Http.Json;
using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Tests.Evidence;

namespace Roostcount.Tests.Studies;

/// <summary>A study's life, through the commands and the API. Reviews are simulated.</summary>
public sealed class StudyTests : IDisposable
{
    private const string Lakes = "add lakes --station KCLE,KDOX --years 2016-2019";

    private readonly Lab _lab = Region.NewLab();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task One_budget_gives_each_years_total_and_the_seasons_add_up_to_it()
    {
        await _lab.ImportYears(2016, 2019);
        await _lab.Study($"{Lakes} --days 48");
        await using var site = await _lab.Serve();
        Assert.All(await site.Queue(), draw => Assert.Equal("lakes", draw.Study));
        Assert.Contains("for the study lakes", (await site.Queue() is [var first, ..] ? await site.Day(first.Date, first.Station) : null).WhyDrawn);

        var screened = await site.ScreenRightly();

        Assert.Equal(48, screened.Distinct().Count());
        Assert.True(screened.Zip(screened.Skip(1)).Count(pair => pair.Second.Date.Year < pair.First.Date.Year) > 10, "The years are not mixed.");
        var years = await _lab.Export("study");
        Assert.Equal("study season estimate lower upper stations index index_lower index_upper provisional", string.Join(" ", years[0].Keys.Take(10)));
        Assert.Equal(years, (await _lab.Run("export", "study")).Rows);
        var totals = (await _lab.Run("export", "totals")).Rows;
        var months = await _lab.Export("months");
        foreach (var (year, row) in Enumerable.Range(2016, 4).Zip(years))
        {
            Assert.Equal($"{year} 2 false {row["estimate"]} {row["estimate"]}", row.Cells("season", "stations", "provisional", "index", "index_once"));
            Assert.InRange(Region.Truth(year), row.Number("lower"), row.Number("upper"));
            Assert.Equal(row.Number("estimate"), totals.Where(part => part["season"] == $"{year}").Sum(part => part.Number("estimate")), 0.02);
            Assert.Equal(row.Number("estimate"), months.Where(part => part["season"] == $"{year}").Sum(part => part.Number("estimate")), 0.02);
            Assert.Equal(row.Number("estimate"), Recomputed((await _lab.Export("draws")).FindAll(day => day["season"] == $"{year}")), 0.01);
        }

        var trend = (await _lab.Export("trends"))[^1];
        Assert.Equal("lakes KCLE KDOX", trend.Cells("study", "stations"));
        Assert.InRange(20, trend.Number("screening_lower"), trend.Number("screening_upper"));
        Assert.Contains("% a year", trend["birds_in_words"]);
        Assert.Equal(["0.1", "0.25", "0.5", "0.75", "0.9"], (await _lab.Export("timing")).Take(5).Cells("share"));
        Assert.Equal(4 * Region.Days, (await _lab.Export("curve")).Count);
        (await _lab.Run("report", "--study", "lakes", "--out", _lab.PathOf("report"))).Succeeded();
        Assert.Matches("The answer.*From 2016 to 2019, the bird-days show", File.ReadAllText(_lab.PathOf("report/report.html")));
    }

    [Fact]
    public async Task A_study_waits_for_its_days_and_fills_in_a_station_year_that_never_comes()
    {
        Assert.Contains("It waits for 8 station-years with no days", await _lab.Study($"{Lakes} --days 500"));
        await _lab.ImportYears(2016, 2019, "KCLE");
        Assert.Contains("two thirds of its mornings are counted. So far 80 of 160 are", await _lab.Study("list"));
        await _lab.ImportYears(2016, 2018, "KDOX");
        await using var site = await _lab.Serve();

        Assert.Equal(7 * Region.Days, (await site.ScreenRightly()).Count);

        var years = await _lab.Export("study");
        Assert.Equal(["2 false", "2 false", "2 false", "1 true"], years.Cells("stations", "provisional"));
        Assert.Equal(Region.Truth(2019, "KCLE"), years[3].Number("estimate"), 0.01);
        Assert.Equal(1, years[3].Number("index") / Region.Truth(2019), 1e-3);
        Assert.Contains("KDOX 2019", years[3]["why_provisional"]);
        (await _lab.Run("accept", "--study", "lakes", "--reason", "the radar was down")).Succeeded();
        var trend = (await _lab.Export("trends"))[^1];
        Assert.Equal("false", trend["provisional"]);
        Assert.Equal(20, trend.Number("percent_per_year"), 0.05);
        var shown = await _lab.Study("show lakes");
        Assert.Contains("does without, unless days of them are counted or imported: KDOX 2019.", shown);
        Assert.Contains("Its index fills in 1 station-year.", shown);
        Assert.Contains("Reason: the radar was down", shown);
    }

    [Fact]
    public async Task What_a_study_goes_without_is_named_and_keeps_it_from_nothing()
    {
        await _lab.ImportYears(2016, 2018);
        await _lab.Study("add lakes --station KCLE --years 2016-2019 --days 18");
        (await _lab.Run("accept", "--study", "lakes", "--reason", "no scans")).Succeeded();
        await using var site = await _lab.Serve();
        while (await site.Queue() is var queue && queue.FirstOrDefault(draw => draw.Study is not null) is { } next)
        {
            await site.Review(next.Station, next.Date);
        }

        var before = (await _lab.Export("study")).Cells("estimate", "upper", "provisional").ToList();
        (await _lab.Run("report", "--study", "lakes", "--out", _lab.PathOf("report"))).Succeeded();
        Assert.DoesNotContain("was changed", File.ReadAllText(_lab.PathOf("report/report.html")));
        await _lab.Study("change lakes --station KDOX");

        var ended = await _lab.Study("end lakes");

        Assert.Contains("ended and final", ended);
        Assert.Contains("ended before it had screened a round of them: KDOX 2016", ended);
        Assert.Equal(before, (await _lab.Export("study")).Cells("estimate", "upper", "provisional"));
        Assert.Contains("Left out with no estimate of any year: KDOX.", await _lab.Study("show lakes"));
        (await _lab.Run("set-aside", "--station", "KCLE", "--season", "2017", "--reason", "clutter")).Succeeded();
        Assert.Contains("set aside, and so in no total: KCLE 2017.", await _lab.Study("list"));
    }

    [Fact]
    public async Task A_season_keeps_its_own_total_and_only_begun_draws_stay_in_the_queue()
    {
        await _lab.Set("measurement.budget", 8).ImportYears(2016, 2016, "KCLE");
        await using var site = await _lab.Serve();
        await site.ScreenRightly();
        var own = (await _lab.Total()).Cells("estimate", "upper", "provisional");
        await _lab.ImportYears(2017, 2017, "KCLE");
        var begun = (await site.Queue())[0];
        await site.Submit(await site.Day(begun.Date, "KCLE"), ReviewOutcome.Later);

        Assert.Contains("sample of their own: 1", await _lab.Study("add lakes --station KCLE --years 2016-2017 --days 16"));

        Assert.All((await site.Queue()).Where(draw => draw.Date != begun.Date), draw => Assert.Equal("lakes", draw.Study));
        var screened = await site.ScreenRightly();
        Assert.Contains(("KCLE", begun.Date), screened);
        Assert.Contains(screened, day => day.Date.Year == 2016);
        var totals = (await _lab.Run("export", "totals")).Rows;
        Assert.Equal(own, totals[0].Cells("estimate", "upper", "provisional"));
        Assert.Equal(["-", "lakes"], totals.Cells("part_of_study"));
        Assert.Equal(["lakes", "lakes"], (await _lab.Export("totals")).Cells("part_of_study"));
        Assert.Equal(8 + screened.Count, (await _lab.Export("study")).Sum(year => year.Number("days_screened")));
    }

    [Fact]
    public async Task A_draw_that_stayed_for_its_draft_leaves_the_queue_with_it()
    {
        await _lab.ImportYears(2017, 2017, "KCLE");
        await using var site = await _lab.Serve();
        var day = await site.Day((await site.Queue())[0].Date, "KCLE");
        var draft = $"{Site.PathOf(day)}/draft";
        (await site.Http.PutAsJsonAsync(draft, new Submission(day.Version, ReviewOutcome.NoRoosts), Vocabulary.Json)).EnsureSuccessStatusCode();
        await _lab.Study("add lakes --station KCLE --years 2017-2018 --days 16");
        Assert.Contains(await site.Queue(), draw => draw.Study is null);

        (await site.Http.DeleteAsync(draft)).EnsureSuccessStatusCode();

        Assert.DoesNotContain(await site.Queue(), draw => draw.Study is null);
    }

    [Fact]
    public async Task A_study_can_be_raised_given_a_year_and_ended()
    {
        await _lab.ImportYears(2016, 2018);
        await _lab.Study("add lakes --station KCLE,KDOX --years 2016-2017 --days 20");
        await _lab.Study("add other --station KCLE,KDOX --years 2018 --days 5");
        await _lab.Study("end other");
        await using var site = await _lab.Serve();
        Assert.Contains(await site.Queue(), draw => draw is { Study: null, Date.Year: 2018 });

        await _lab.Study("change lakes --years 2018");
        Assert.Equal(20, (await site.ScreenRightly()).Count);
        await _lab.ImportYears(2019, 2019);
        var before = (await _lab.Export("study")).Cells("estimate").ToList();
        await _lab.Study("change lakes --years 2019");
        Assert.All(await site.ScreenRightly(), day => Assert.Equal(2019, day.Date.Year));
        Assert.Equal(before, (await _lab.Export("study")).Cells("estimate").Take(3));

        (await _lab.Run("study", "change", "lakes", "--days", "21")).Refused(1, "has planned 26 days");
        Assert.Contains("stays unbiased", await _lab.Study("change lakes --days 56"));
        await site.ScreenRightly(most: 12);
        var reached = (await _lab.Export("study")).Cells("estimate").ToList();
        await _lab.Study("end lakes");

        Assert.Empty(await site.Queue());
        var ended = await _lab.Export("study");
        Assert.Equal(reached, ended.Cells("estimate"));
        Assert.All(ended, year => Assert.Equal("false", year["provisional"]));

        await _lab.Study("add again --station KCLE --years 2016-2019 --days 10");
        await site.ScreenRightly();
        Assert.Equal(reached, (await _lab.Export("study")).Cells("estimate"));
    }

    [Fact]
    public async Task A_review_that_is_taken_back_returns_to_the_queue_and_a_change_of_mass_converts_the_study()
    {
        await _lab.ImportYears(2016, 2017);
        await _lab.Study("add lakes --station KCLE,KDOX --years 2016-2017 --days 15");
        await using (var site = await _lab.Serve())
        {
            var (station, date) = (await site.ScreenRightly())[7];
            var final = (await _lab.Export("study")).Cells("estimate", "upper", "provisional").ToList();
            var day = await site.Day(date, station);
            (await site.Http.DeleteAsync($"{Site.PathOf(day)}/reviews/{day.Reviews[0].Id}")).EnsureSuccessStatusCode();
            Assert.Equal(["true", "true"], (await _lab.Export("study")).Cells("provisional"));
            Assert.Equal([(station, date)], await site.ScreenRightly());
            Assert.Equal(final, (await _lab.Export("study")).Cells("estimate", "upper", "provisional"));
        }

        var before = (await _lab.Export("study"))[0].Number("estimate");
        (await _lab.Set("counting.massGrams", 20).Run("settings", "--apply")).Succeeded();
        Assert.Equal(Math.Pow(54 / 20.0, 0.699), (await _lab.Export("study"))[0].Number("estimate") / before, 1e-4);
    }

    [Fact]
    public async Task Only_every_third_morning_is_counted_and_the_others_are_not_unknown()
    {
        _lab.Season("08-01", "08-06");
        Enumerable.Range(1, 6).ToList().ForEach(day => _lab.Morning(day));
        await _lab.Study("add lakes --station KDOX --years 2020 --days 5 --every 3");

        Assert.Contains("2 counted", (await _lab.Run("run", "--study", "lakes")).Succeeded().Out);

        await using var site = await _lab.Serve();
        await site.ScreenQueue();
        var days = await _lab.Days();
        Assert.Equal(3, DateOnly.Parse(days[1]["date"], null).DayNumber - DateOnly.Parse(days[0]["date"], null).DayNumber);
        var year = Assert.Single(await _lab.Export("study"));
        Assert.Equal(3 * days.Sum(day => day.Number("screened_birds")), year.Number("estimate"), 0.05);
        Assert.Equal("false 0", year.Cells("provisional", "days_lacking"));
        Assert.True(year.Number("lower") < year.Number("estimate") && year.Number("estimate") < year.Number("upper"));
        Assert.Equal("false 0", (await _lab.Total()).Cells("provisional", "days_lacking"));
    }

    [Fact]
    public async Task A_year_without_birds_has_an_index_of_zero_and_says_why_there_is_no_trend()
    {
        var rows = from year in Enumerable.Range(2016, 4) from day in Enumerable.Range(1, Region.Days) select $"\nKCLE,{year}-08-{day:00},{(year == 2017 ? 0 : 10 * day)}";
        await _lab.Import("screened.csv", "station,date,count" + string.Concat(rows), "--screened");
        await _lab.Study("add lakes --station KCLE --years 2016-2019 --days 20");

        Assert.Equal(["2100 false", "0 false", "2100 false", "2100 false"], (await _lab.Export("study")).Cells("index", "provisional"));
        Assert.Contains("No birds were found in 2017", (await _lab.Export("trends"))[^1]["note"]);
        (await _lab.Run("report", "--study", "lakes", "--out", _lab.PathOf("report"))).Succeeded();
    }

    [Fact]
    public void An_interval_that_holds_any_change_is_said_to_tell_nothing()
    {
        Assert.EndsWith("too uncertain to tell", new Rate(12, -100, 21_916_733, -5, 30).AsPercentPerYear());
        Assert.EndsWith("too uncertain to tell", new Rate(12, -900, 924, -5, 30).AsDaysPerDecade());
    }

    /// <summary>F̂ from the rows of `export draws`, as docs/studies-method.md gives it.</summary>
    private static double Recomputed(List<Dictionary<string, string>> rows) =>
        rows.GroupBy(row => row.Cells("station", "date"))
            .Sum(day =>
            {
                var birds = day.First()["screened_birds"] is "" ? 0 : day.First().Number("screened_birds");
                var rounds = day.Where(row => row["weight"] is not ("" or "0")).ToList();
                var fromRounds = rounds.Sum(row =>
                    row.Number("weight") * (row.Number("prediction") + (row["drawn"] == "true" ? (birds - row.Number("prediction")) / row.Number("probability") : 0))
                );
                return day.First().Number("mornings") * (fromRounds + (1 - rounds.Sum(row => row.Number("weight"))) * birds);
            });
}
