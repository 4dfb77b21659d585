using Roostcount.Findings.Sites;
using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Sites;
using Roostcount.Tests.Evidence;
using Roostcount.Tests.Findings;

namespace Roostcount.Tests.Roosts;

public sealed class SiteTests : IDisposable
{
    private const string Marsh = "39.40N-75.00W";

    private readonly Lab _lab = new Lab().WithShortSeason();

    public void Dispose() => _lab.Dispose();

    private async Task<string> Site(params string[] words) => (await _lab.Run(["site", .. words])).Succeeded().Out;

    private async Task<List<Dictionary<string, string>>> Export(params string[] what) => (await _lab.Run(["export", .. what])).Rows;

    [Fact]
    public async Task A_named_site_is_one_place_for_every_radar_keeps_the_old_ids_and_can_be_undone()
    {
        await _lab.Import("KDOX", 2016);
        await _lab.Import("KDIX", 2016);
        await using var server = await _lab.Serve();
        await server.ScreenDrawn();
        var (before, totals) = (await Export("sites"), await Export("totals"));
        var found = before.FindAll(row => row["site"].Contains("-39.4"));

        var said = await Site("add", "=Marsh <b>", "--at", "39.4,-75.0", "--species", "purple martin");

        var named = (await Export("sites")).FindAll(row => row["site"] == Marsh);
        Assert.Equal(["KDIX", "KDOX"], named.Select(row => row["station"]));
        Assert.Equal(found.Select(row => (row["estimate"], row["days_seen"], "'=Marsh <b>", "purple martin")), named.Select(row => (row["estimate"], row["days_seen"], row["name"], row["species"])));
        foreach (var id in found.Select(row => row["site"]))
        {
            Assert.Contains($"from {id}", said);
            Assert.All(await Export("roosts", "--site", id), row => Assert.Equal(Marsh, row["site"]));
            Assert.NotEmpty(await server.Get<List<SiteMorning>>($"api/sites/{id}/mornings"));
        }

        await _lab.Import("KDOX", 2015);
        var later = (await Export("sites", "--season", "2016")).FindAll(row => row["site"] == Marsh);
        Assert.Equal(named.Select(row => (row["latitude"], row["days_seen"])), later.Select(row => (row["latitude"], row["days_seen"])));

        await Site("undo", "1");
        Assert.Equal(before.Select(row => row["site"]).Order(), (await Export("sites", "--season", "2016")).Select(row => row["site"]).Order());
        Assert.Equal(totals.Select(row => row["estimate"]), (await Export("totals", "--season", "2016")).Select(row => row["estimate"]));
        Assert.Matches($"{Environment.UserName} +undone by {Environment.UserName} +Added", await Site("changes"));
    }

    [Theory]
    [InlineData(7000, 1000, "named")]
    [InlineData(9000, 9000, "found")]
    [InlineData(-12_000, 9000, "named")]
    [InlineData(-12_000, 1000, null)]
    public void A_named_site_takes_what_starts_near_it_but_not_its_neighbours_wide_rings(double east, double radius, string? owner)
    {
        var (latitude, longitude) = Place.At(StationTable.Get("KDOX"), 0, 50_000);
        var naming = new SiteChange { Edits = [new("named", latitude, longitude) { Name = "Marsh" }], Summary = "", Signature = null };
        var neighbour = new RoostSite { Station = "KDOX", Name = "found", XMetres = 12_000, YMetres = 50_000, Generation = 0 };

        Assert.Equal(owner, new SiteMap("KDOX", [neighbour], new([naming])).SiteOf(new(east, 50_000, radius, null))?.Id);
    }

    [Fact]
    public async Task Every_id_that_version_1_1_stored_still_leads_to_its_place()
    {
        var file = new DataFolder(Directory.CreateDirectory(_lab.Data).FullName).DatabaseFile;
        File.Copy(Path.Combine(Needs.Repository, "tests", "Released", "1.1.0.db"), file);
        var ids = ReleasedDatabase.Rows(file, "Sites").ConvertAll(row => (string)row["Name"]);

        Assert.NotEmpty(ids);
        foreach (var id in ids)
        {
            Assert.Equal([id], (await Export("roosts", "--site", id)).Select(row => row["site"]).Distinct());
        }

        Assert.Contains(await Export("roosts"), row => row["state"] == "confirmed" && ids.Contains(row["site"]));
    }

    [Fact]
    public async Task Sites_are_found_as_days_arrive_and_a_place_seen_once_is_none()
    {
        await _lab.Import("KDOX", 2016, [.. Enumerable.Range(1, Colonies.Days).Except([10])]);
        await using (var server = await _lab.Serve())
        {
            await server.Screen("KDOX", new(2016, 8, 10));
        }

        Assert.Contains("no site yet", await Site("list"));

        await _lab.Import("KDOX", 2017);
        using var database = _lab.OpenDatabase();
        Assert.Contains(database.Read(db => db.Sites.Select(site => site.Name).ToList()), id => id.StartsWith("KDOX-39.4", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Renaming_keeps_the_id_merging_adds_the_nights_and_an_undo_leaves_no_orphan_or_twin()
    {
        await _lab.Import("KDOX", 2016);
        var id = (await Export("sites")).Find(row => row["site"].Contains("-39.4"))["site"];
        await Site("rename", id, "Old");
        await Site("add", "Next door", "--at", "39.45,-75.0", "--notes", "by the road");
        await Site("rename", "old", "Marsh");
        await Site("merge", "Next door", "Marsh");
        await Site("add", "Old", "--at", "38.3,-75.9");

        Assert.All(await Export("roosts", "--site", "next door"), row => Assert.Equal((id, "Marsh"), (row["site"], row["name"])));
        Assert.Matches("Marsh .*by the road", await Site("list"));
        await Site("describe", "Marsh", "--notes", "-", "--confirmed", "yes");
        Assert.DoesNotContain("by the road", await Site("list"));
        Assert.Equal("true", (await Export("sites")).Find(row => row["site"] == id)["confirmed_on_ground"]);

        (await _lab.Run("site", "undo", "2")).Refused(1, "Undo these first: 4");
        (await _lab.Run("site", "undo", "3")).Refused(1, "Two sites would be called “Old”");
        (await _lab.Run("site", "undo", "99")).Refused(1, "site changes");
        (await _lab.Run("site", "merge", "Old", "Marsh")).Refused(1, "too far");
        (await _lab.Run("site", "rename", "Old", "MARSH")).Refused(1, "already");
        (await _lab.Run("site", "rename", "Nowhere", "X")).Refused(1, "site list");
        Assert.DoesNotContain("undone", await Site("changes"));
    }

    [Theory]
    [InlineData("A,-75.0,39.4", "row 3", "swapped")]
    [InlineData("A,39.4,75.0", "row 3", "39.4,-75")]
    [InlineData("A,51.5,-0.1", "row 3", "No station sees")]
    [InlineData("A,38.305,-75.9", "“A” and “Good”", "two names for one place")]
    [InlineData("good,39.4,-75.0", "row 3", "already that of the site at 38.3,-75.9")]
    [InlineData("A,4400000,500000", "row 3", "in degrees")]
    [InlineData("A,75.0W,39.4N", "row 3", "swapped")]
    [InlineData(",39.4,-75.0", "row 3", "name is empty")]
    public async Task A_file_with_one_fault_names_it_and_adds_nothing(string row, string where, string cause)
    {
        await Site("add", "First", "--at", "38.9 N, 76.3 W");

        (await _lab.Run("site", "import", _lab.Write("sites.csv", $"name,latitude,longitude\nGood,38.3,-75.9\n{row}\n"))).Refused(1, where, cause);

        Assert.DoesNotContain("Good", await Site("list"));
    }

    [Theory]
    [InlineData("Cave;Lat;Long;Notes\nÉté;29,6875;-98,3525;dry\n")]
    [InlineData("site_name,y,x,comment\nÉté,29°41'15\"\"N,98 21 9 W,dry\n")]
    [InlineData("""{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"NAME":"Été","description":"dry"},"geometry":{"type":"Point","coordinates":[-98.3525,29.6875,300]}}]}""")]
    public async Task Tables_and_GeoJSON_give_the_same_site_and_a_second_import_changes_nothing(string text)
    {
        var file = _lab.Write("sites.txt", text.Replace("\"\"N", "″N"));

        Assert.Contains("Added “Été” at 29.6875,-98.3525", await Site("import", file));
        Assert.Contains("Added 0 sites", await Site("import", file));

        Assert.Matches(@"29.69N-98.35W +Été +29.6875 +-98.3525 .*dry", await Site("list"));
        Assert.Equal(2, (await Site("changes")).Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
    }

    [Fact]
    public async Task What_an_import_or_a_merge_leaves_out_or_replaces_is_named()
    {
        await Site("add", "Marsh", "--at", "39.4,-75.0", "--notes", "long field notes");
        var file = _lab.Write("sites.csv", "name,lat,lon,note,confirmed,Common name\n#1 Pond,38.3,-75.9,,,\n# by Ann\nmarsh,39.4,-75.0,old,no,martin\nTip,39.45,-75.0,tip notes,yes,\n");

        var imported = await Site("import", file);
        var merged = await Site("merge", "Tip", "Marsh");

        Assert.All(["“#1 Pond” in row 2.", "not read: “Common name”.", "“old”, in place of “long field notes”"], words => Assert.Contains(words, imported));
        Assert.All(["“tip notes” is no longer shown", "“Marsh” is now confirmed on the ground"], words => Assert.Contains(words, merged));
        Assert.Contains("“Marsh” are “again”, in place of “old”", await Site("describe", "Tip", "--notes", "again"));
    }

    [Fact]
    public async Task Each_site_has_a_row_for_every_morning_and_its_season_sums_them_up()
    {
        await Site("add", "Marsh", "--at", "39.4,-75.0");
        await Site("add", "Empty", "--at", "39.0,-75.4");
        await _lab.Import("KDOX", 2016, 4);
        await using (var server = await _lab.Serve())
        {
            await server.Screen("KDOX", new(2016, 8, 10));
            await server.Submit(await server.Day(new(2016, 8, 11)), ReviewOutcome.NoRoosts);
            await server.Submit(await server.Day(new(2016, 8, 12)), ReviewOutcome.CannotJudge);
        }

        var all = await _lab.Run("export", "roosts");
        var nights = all.Rows.FindAll(row => row["site"] == Marsh);
        Assert.StartsWith("station,site,name,date,state,birds,minutes_from_sun,", all.Out);
        Assert.All(all.Rows.CountBy(row => row["site"]), site => Assert.Equal(Colonies.Days, site.Value));
        Assert.Equal(
            [("unknown", "", ""), ("confirmed", "person", "swallow-roost"), ("absent", "person", ""), ("unknown", "", "")],
            new[] { 4, 10, 11, 12 }.Select(day => nights[day - 1]).Select(row => (row["state"], row["judged_by"], row["label"]))
        );
        Assert.Equal(("", "0", "The day could not be judged."), (nights[3]["birds"], nights[10]["birds"], nights[11]["note"]));
        Assert.Equal(("absent", "detector"), all.Rows.Where(row => row["name"] == "Empty").Select(row => (row["state"], row["judged_by"])).First());

        var starts = (await Export("tracks")).Where(row => row["site"] == Marsh).DistinctBy(row => row["local_date"]).ToDictionary(row => row["local_date"]);
        var seen = nights.FindAll(row => row["state"] is "likely" or "confirmed");
        Assert.All(seen, night =>
        {
            var track = starts[night["date"].Replace("-", "")];
            Assert.Equal((track["track_birds"], "06:00"), (night["birds"], night["local_time"]));
            Assert.Equal(track.Number("from_sunrise"), night.Number("minutes_from_sun"), 0.051);
        });

        var season = (await Export("sites")).Find(row => row["site"] == Marsh);
        var sizes = seen.Select(row => row.Number("birds")).Order().ToList();
        Assert.Equal(($"{seen.Count}", "18", "06:00", "1"), (season["days_seen"], season["days_known"], season["usual_time"], season["persistence"]));
        Assert.Equal((sizes[^1], (sizes[sizes.Count / 2] + sizes[(sizes.Count - 1) / 2]) / 2), (season.Number("largest_birds"), season.Number("typical_birds")));
    }

    [Fact]
    public async Task A_sites_trend_follows_its_birds_over_the_years()
    {
        foreach (var year in Enumerable.Range(2015, 6))
        {
            await _lab.Import("KDOX", year);
        }

        await using (var server = await _lab.Serve())
        {
            await server.ScreenDrawn();
        }

        var marsh = (await Export("sites")).Find(row => row["site"].Contains("-39.4"));
        Assert.InRange(-10, marsh.Number("percent_lower"), marsh.Number("percent_upper"));
        Assert.InRange(marsh.Number("percent_per_year"), -18, -3);
        Assert.Equal("", (await Export("sites", "--season", "2015,2016"))[0]["percent_per_year"]);
    }
}
