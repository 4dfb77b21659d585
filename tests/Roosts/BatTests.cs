using System.IO.Compression;
using System.Text.RegularExpressions;
using Roostcount.Radar.Sun;
using Roostcount.Tests.Findings;
using Roostcount.Tracking;
using Roostcount.Tracking.Scoring;
using Roostcount.Tracking.Tracks;
using Roostcount.Worker.Configuration;

namespace Roostcount.Tests.Roosts;

public sealed class BatTests : IDisposable
{
    private readonly Lab _lab = new Lab().Set("species", "bats");

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task The_species_sets_the_defaults_and_a_stated_key_still_wins()
    {
        var bats = SettingsLoader.Load(null, _lab.Variables);
        var own = SettingsLoader.Load(_lab.Write("c.json", """{ "window": { "minutesAfter": 60 }, "counting": { "massGrams": 12 } }"""), _lab.Variables);

        Assert.Equal((SunEvent.Sunset, 90, 150, 4.519, 40.0), (bats.Window.Event, bats.Window.MinutesBefore, bats.Window.MinutesAfter, bats.Counting.CrossSectionCm2, bats.Counting.MaxDbz));
        Assert.Equal((90, 60, null), (own.Window.MinutesBefore, own.Window.MinutesAfter, own.Counting.CrossSectionCm2));
        (await _lab.Run("check", "--config", Path.Combine(Needs.Repository, "config", "roostcount.json"))).Refused(1, "Take out window.event", "counting.maxDbz");
    }

    [Fact]
    public async Task Reports_notes_and_bulletins_speak_of_bats_and_evenings_and_leave_peoples_words_alone()
    {
        const string Name = "birds morning";
        await _lab.WithShortSeason().Import("KDOX", 2016, 4);
        (await _lab.Run("site", "add", Name, "--at", "39.4,-75.0", "--notes", Name)).Succeeded();
        await using (var server = await _lab.Serve())
        {
            await server.ScreenDrawn();
        }

        // Without a config, the stored settings still say what is counted.
        _lab.Variables.Remove("ROOSTCOUNT__species");
        (await _lab.Run("report", "--out", _lab.PathOf("report"))).Succeeded();
        (await _lab.Run("site", "sheet", Name, "--out", _lab.PathOf("sheet.html"))).Succeeded();
        string[] withName = [File.ReadAllText(_lab.PathOf("report/report.html")), File.ReadAllText(_lab.PathOf("report/map.svg")), File.ReadAllText(_lab.PathOf("sheet.html")), (await _lab.Run("bulletin", "--date", "2016-08-10")).Out];
        var note = (await _lab.Run("export", "timing")).Rows[0]["note"];

        Assert.All(withName, text => Assert.Contains(Name, text));
        Assert.All([.. withName, note, (await _lab.Run("status")).Out], text =>
        {
            Assert.Matches(@"\b[Bb]at(s|-days)\b", text);
            Assert.Empty(Regex.Matches(text.Replace(Name, ""), @"(?i).{0,30}\b(birds?|mornings?|sunrise|a evening)\b").Select(match => match.Value));
        });
    }

    [Fact]
    public void At_dusk_neither_the_hour_nor_a_great_size_lowers_a_tracks_chance()
    {
        double Chance(bool isAtDusk, int minutes, double birds)
        {
            var others = Enumerable.Range(1, 30).Select(day => Sample(day, -40_000, -10, 5000));
            return TrackScorer.BuiltIn.Score([Sample(15, 40_000, minutes, birds), .. others], Enumerable.Range(0, 31))[0];

            TrackSample Sample(int day, double x, int start, double size)
            {
                var sun = new DateTimeOffset(2019, 7, day, 12, 0, 0, TimeSpan.Zero);
                var boxes = Enumerable.Range(0, 4).Select(scan => new Box(sun.AddMinutes(start + 10 * scan), new Circle(x, 50_000, 4000 + 3500 * scan)) { Score = 0.7 });
                return new(DateOnly.FromDateTime(sun.Date), sun, new([.. boxes])) { Birds = size, IsAtDusk = isAtDusk };
            }
        }

        Assert.All([Chance(true, -85, 5000), Chance(true, 100, 5000), Chance(true, -10, 2e6)], chance => Assert.Equal(Chance(true, -10, 5000), chance, 1e-9));
        Assert.All([Chance(false, 100, 5000), Chance(false, -10, 2e6)], chance => Assert.InRange(chance, 0, Chance(false, -10, 5000) - 0.02));
    }

    [SlowFact]
    public async Task Bracken_has_a_row_for_every_night_with_the_hours_of_its_tracks()
    {
        var folder = Needs.Shared("data/bats");
        var (scans, tracks) = (Path.Combine(folder, "scans_KEWX_20170101_20171231.txt.gz"), Path.Combine(folder, "tracks_KEWX_20170101_20171231.txt.gz"));
        (await _lab.Set("seasons.0.start", "03-01").Set("seasons.0.end", "10-31").Run("site", "import", Path.Combine(folder, "caves.csv"))).Succeeded();
        (await _lab.Run("import", scans, tracks)).Succeeded();

        var nights = (await _lab.Run("export", "roosts", "--site", "Bracken")).Rows;

        using var file = new StreamReader(new GZipStream(File.OpenRead(tracks), CompressionMode.Decompress));
        var theirs = Csv.Parse(await file.ReadToEndAsync()).Where(box => double.Hypot(box.Number("lat") - 29.687, box.Number("lon") + 98.353) < 0.22).ToLookup(box => box["local_time"][..8]);
        var seen = nights.FindAll(night => night["state"] == "likely");
        Assert.Equal(245, nights.DistinctBy(night => night["date"]).Count());
        Assert.InRange(seen.Count, 140, 245);
        Assert.Contains(seen, night => night.Number("minutes_from_sun") < -60);
        Assert.All(seen, night => Assert.Contains(theirs[night["date"].Replace("-", "")], box => Math.Abs(box.Number("from_sunset") - night.Number("minutes_from_sun")) < 0.15));
    }
}
