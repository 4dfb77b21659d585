using System.Text;
using System.Text.Json.Nodes;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Roosts;

public sealed class BulletinTests : IDisposable
{
    private readonly Lab _lab = new Lab().Set("seasons.0.start", "08-01").Set("seasons.0.end", "08-20").Set("stations", "KDOX,KCLE");

    public void Dispose() => _lab.Dispose();

    private async Task<string> Bulletin(int day, params string[] more) => (await _lab.Run(["bulletin", "--date", $"2016-08-{day:00}", .. more])).Succeeded().Out;

    /// <summary>One clear roost 50 km north of KDOX, from August 3 to 8 and on any other days given. August 10 has no scans.</summary>
    private async Task Import(params int[] otherDays)
    {
        var (scans, tracks, sweeps) = (new StringBuilder("filename\n"), new StringBuilder("track_id,filename,det_score,x,y,r\n"), new StringBuilder("track_id,filename,sweep_angle,n_animals\n"));
        foreach (var (day, scan) in Enumerable.Range(1, 20).Except([10]).SelectMany(_ => Enumerable.Range(0, 5), (day, scan) => (day, scan)))
        {
            var name = $"KDOX201608{day:00}_{1000 + 10 * scan}00_V06";
            scans.AppendLine(name);
            if ((day is >= 3 and <= 8 || otherDays.Contains(day)) && scan < 4)
            {
                tracks.AppendLine($"{day},{name},0.95,300,200,{8 + 7 * scan}");
                sweeps.AppendLine($"{day},{name},0.5,{1000 * day}");
            }
        }

        var files = new[] { ("scans", scans), ("tracks", tracks), ("sweeps", sweeps) }.Select(file => _lab.Write($"{file.Item1}_KDOX_20160801_20160820.txt", $"{file.Item2}"));
        (await _lab.Run(["import", .. files])).Succeeded();
    }

    [Fact]
    public async Task A_roost_is_new_for_three_mornings_and_gone_after_five_known_ones_without_it()
    {
        await Import();

        List<string> texts = [];
        foreach (var day in Enumerable.Range(1, 20))
        {
            texts.Add(await Bulletin(day));
        }

        int[] DaysWith(string words) => [.. Enumerable.Range(1, 20).Where(day => texts[day - 1].Contains(words))];
        Assert.Equal([3, 4, 5], DaysWith("New roost"));
        Assert.Equal([14], DaysWith("Gone"));
        Assert.Equal([10], DaysWith("KDOX, morning of 2016-08-10: no data"));
        Assert.Equal(19, DaysWith("unscreened").Length);
        Assert.Equal(20, DaysWith("KCLE, morning").Length);
        Assert.Contains("5,000 birds (lately 3,500), from 06:00. First seen on 2016-08-03. None was seen here before.", texts[4]);
        Assert.Contains("since 2016-08-08. It had about 5,500 birds.", texts[13]);
        Assert.Equal(texts[^1], (await _lab.Run("bulletin")).Out);
        (await _lab.Run("bulletin", "--date", "2016-12-01")).Refused(1, "The latest morning is 2016-08-20");
    }

    [Fact]
    public async Task A_roost_of_the_first_counted_morning_is_not_new_and_one_that_had_gone_is_back()
    {
        await Import(1, 2, 16, 17);

        Assert.DoesNotContain("New roost", await Bulletin(1) + await Bulletin(2));
        Assert.Contains("Back: KDOX-", await Bulletin(16));
        Assert.DoesNotContain("Back", await Bulletin(17));
    }

    [Fact]
    public async Task Screening_changes_its_mark_and_what_is_watched_is_told_of_even_when_it_is_empty()
    {
        await Import();
        (await _lab.Run("site", "add", "Quiet", "--at", "38.5,-75.5")).Succeeded();
        (await _lab.Run("site", "watch", "Quiet")).Succeeded();
        (await _lab.Run("site", "watch", "Refuge", "--at", "39.2,-75.44", "--km", "15")).Succeeded();
        await using (var server = await _lab.Set("stations", "").Serve())
        {
            await server.Submit(await server.Day(new(2016, 8, 6)));
            await server.Submit(await server.Day(new(2016, 8, 7)), ReviewOutcome.NoRoosts);
        }

        Assert.Matches(@"\(screened\): 1 roost, 6,000 birds.\n  Watched: within 15 km of “Refuge”: 1 roost, 6,000 birds.\n  Watched: “Quiet”: not seen.\n  Watched: KDOX-", await Bulletin(6));
        Assert.Contains("(screened): no roost seen", await Bulletin(7));
        Assert.Contains("Watched: “Quiet”: unknown.", await Bulletin(10));
        var station = JsonNode.Parse(await Bulletin(8, "--json"))["stations"][0];
        Assert.Equal((false, "likely", 8000.0), ((bool)station["isScreened"], (string)station["roosts"][0]["state"], (double)station["roosts"][0]["birds"]));

        (await _lab.Run("site", "unwatch", "refuge")).Succeeded();
        (await _lab.Run("site", "unwatch", "Quiet")).Succeeded();
        Assert.DoesNotContain("Watched", await Bulletin(6));
    }
}
