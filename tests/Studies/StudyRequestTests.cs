using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Studies;

/// <summary>Planning a study, and what is refused.</summary>
public sealed class StudyRequestTests : IDisposable
{
    private readonly Lab _lab = Region.NewLab();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData("study add two --station KCLE --years 2000-2020 --days 20", "too small for 21 years")]
    [InlineData("study add two --station KBUF,KCLE --years 2019-2021 --days 60", "The study lakes has KCLE 2019, KCLE 2020")]
    [InlineData("study add LAKES --station KBUF --years 2019 --days 60", "already")]
    [InlineData("study add two --station KCLF --years 2019 --days 60", "Did you mean KCLE")]
    [InlineData("study add two --station KBUF --years 2020-2010 --days 60", "backwards")]
    [InlineData("study add two --station KBUF --years 2010-20 --days 60", "four digits")]
    [InlineData("study add two --station KBUF --years 2010", "budget")]
    [InlineData("study add two --station KBUF --years 2010 --days 9 --hours 2", "not as both")]
    [InlineData("study add two --station KBUF --years 2010 --days 9 --every 0", "1 to 14")]
    [InlineData("study add two --station KBUF --years 2010 --days 9 --season spring", "no season named 'spring'")]
    [InlineData("study add =SUM(1) --station KBUF --years 2010 --days 9", "letters, digits and hyphens")]
    [InlineData("study change lakes --every 3", "cannot change")]
    [InlineData("export trends --study lakes --station KCLE", "KCLE")]
    [InlineData("run --study lake", "The studies are: lakes")]
    [InlineData("report --study lakes --out report", "It waits for 2 station-years")]
    public async Task A_wrong_request_names_its_cause_and_stores_nothing(string command, string cause)
    {
        await _lab.Study("add lakes --station KCLE --years 2019-2020 --days 40");
        var before = await _lab.Study("list");
        (await _lab.Run(command.Split(' '))).Refused(1, cause);
        Assert.Equal(before, await _lab.Study("list"));
    }

    [Fact]
    public async Task A_plan_stores_nothing_and_warns_of_scan_patterns()
    {
        var plan = await _lab.Study("plan --station KCLE,KBUF --years 2000-2020");

        Assert.Contains("42 station-seasons, with 840 mornings", plan);
        Assert.Contains("21.0 GB to 193.2 GB", plan);
        Assert.Contains("The years themselves scatter", plan);
        Assert.Contains("new scan patterns in 2004", plan);
        Assert.False(Directory.Exists(_lab.Data));
        Assert.DoesNotContain("scan patterns", await _lab.Set("counting.rule", "interpolated").Study("plan --station KCLE --years 2000-2020"));
    }

    [Fact]
    public async Task A_station_that_did_not_exist_is_not_waited_for()
    {
        var added = await _lab.Study("add coast --station KLGX --years 2009-2012 --days 40");
        Assert.Contains("No scans are expected of KLGX 2009, KLGX 2010", added);
        Assert.Contains("It waits for 2 station-years with no days: KLGX 2011, KLGX 2012", added);
    }

    [Fact]
    public async Task Hours_are_turned_into_days_at_the_labs_own_pace()
    {
        await _lab.ImportYears(2016, 2016, "KCLE");
        Assert.Contains("24 s a day, the pace of the published", await _lab.Study("plan --station KDOX --years 2016"));
        await using var site = await _lab.Serve();
        foreach (var date in Enumerable.Range(1, 10).Select(day => new DateOnly(2016, 8, day)))
        {
            var day = await site.Day(date, "KCLE");
            var timed = new Submission(day.Version, ReviewOutcome.NoRoosts) { SecondsOpen = 500, SecondsActive = 90 };
            await Site.Read<Receipt>(await site.Post($"{Site.PathOf(day)}/reviews", timed));
        }

        Assert.Contains("a budget of 80 days", await _lab.Study("add lakes --station KDOX --years 2016 --hours 2"));
    }

    [Fact]
    public async Task Stations_are_listed_by_their_distance()
    {
        var near = (await _lab.Run("stations", "--near", "42,-82", "--within", "200")).Succeeded().Out.Split('\n');
        Assert.Matches("^KCLE +Cleveland, OH +66 ", near[1]);
        Assert.Equal(["Id", "KCLE", "KDTX", ""], near.Select(line => line.Split(' ')[0]));
        Assert.Contains("from 2024", (await _lab.Run("stations", "--near", "new orleans", "--within", "100")).Out);
        (await _lab.Run("stations", "--near", "-82,42")).Refused(1, "latitude first");
    }
}
