using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Configuration;

namespace Roostcount.Tests.Worker;

public sealed class SettingsTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    private Settings Load(string json, Encoding? encoding = null) =>
        SettingsLoader.Load(_lab.Write("config.json", json, encoding), new Dictionary<string, string?>());

    [Fact]
    public void The_commented_file_shows_every_setting_at_its_default()
    {
        var path = Path.Combine(Needs.Repository, "config", "roostcount.json");
        var shown = new ConfigurationBuilder()
            .AddJsonFile(path)
            .Build()
            .AsEnumerable()
            .Select(entry => entry.Key.Replace(':', '.'));
        Assert.Empty(SettingsBinder.KeysOf(typeof(Settings), "").Except(shown));
        Assert.Equal(
            JsonSerializer.Serialize(new Settings()),
            JsonSerializer.Serialize(SettingsLoader.Load(path, new Dictionary<string, string?>()))
        );
    }

    [Theory]
    [InlineData("""{ "measurement": { "budgit": 3 } }""", "'measurement.budgit'. Did you mean 'measurement.budget'")]
    [InlineData("""{ "budget": 30 }""", "Did you mean 'measurement.budget'")]
    [InlineData("""{ "measurement": { "budget": 2 } }""", "from 5 to 1000")]
    [InlineData("""{ "measurement": { "confidence": "0,95" } }""", "a number such as 0.5")]
    [InlineData("""{ "measurement": 30 }""", "group of settings")]
    [InlineData("""{ "window": { "event": "noon" } }""", "sunrise, sunset")]
    [InlineData("""{ "stations": ["KCLF"] }""", "Did you mean KCLE")]
    [InlineData("""{ "seasons": [{ "start": "31-10" }] }""", "seasons[0].start")]
    [InlineData("""{ "seasons": [{}, { "name": "a" }, { "name": "b", "start": "10-01", "end": "11-30" }] }""", "overlap")]
    [InlineData("""{ "seasons": [{ "start": "06-01" }, { "start": "03-01", "end": "04-30" }] }""", "name of their own")]
    [InlineData("""{ "schedule": { "cron": "nightly" } }""", "schedule.cron")]
    [InlineData("{\n \"stations\": [\"KCLE\"]\n \"seasons\": [] }", "line 3")]
    [InlineData("""{ "stations": "KCLE", "stations": "KBUF" }""", "duplicate")]
    public async Task A_wrong_setting_is_named_with_its_fix(string json, string words) =>
        (await _lab.Run("status", "--config", _lab.Write("config.json", json))).Refused(1, words, "config.json");

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_as_people_type_and_save_it_reads_the_same(string encoding)
    {
        var settings = Load(
            "// ours\r\n{ \"Stations\": [\" kcle\",], \"MEASUREMENT\": { \"budget\": \"40\" }, \"source\": { \"location\": \"scans\" }, }",
            Encoding.GetEncoding(encoding)
        );
        Assert.Equal(
            ("KCLE", 40, _lab.Scans),
            (settings.Stations.Single(), settings.Measurement.Budget, settings.Source.Location)
        );
    }

    [Fact]
    public async Task A_gzipped_prior_gives_the_draws_that_the_plain_one_does()
    {
        var json = Roostcount.Measurement.DayModel.DayPrior.BuiltIn.ToJson();
        File.WriteAllBytes(_lab.PathOf("prior.gz"), Radar.DamagedFileTests.Gzip(System.Text.Encoding.UTF8.GetBytes(json)));
        using var plain = new Lab();
        plain.Set("measurement.prior", plain.Write("prior.json", json));
        _lab.Set("measurement.prior", _lab.PathOf("prior.gz"));

        foreach (var lab in new[] { plain, _lab })
        {
            (await lab.Store(Enumerable.Range(0, 20)).Process("2020-08-01", "2020-08-01")).Succeeded();
            (await lab.Run("status")).Succeeded();
        }

        Assert.NotEmpty(plain.DrawsFingerprint());
        Assert.Equal(plain.DrawsFingerprint(), _lab.DrawsFingerprint());
    }

    [Fact]
    public async Task A_config_may_come_through_a_pipe()
    {
        const string Script = """echo '{ "measurement": { "confidence": 0.8 } }' | "$0" export --config /dev/stdin""";
        var piped = new Spawned(
            _lab.Store([0]).Variables,
            Needs.Or(Needs.OnPath("sh"), "a shell"),
            "-c",
            Script,
            Spawned.Roostcount
        );
        Assert.Equal("0.8", Assert.Single((await piped.Finish()).Rows)["confidence"]);
    }

    [Fact]
    public void A_station_may_have_its_own_season_across_New_Year()
    {
        var calendar = Load(
            """{ "seasons": [{ "start": "06-01" }, { "start": "11-01", "end": "02-29", "stations": ["KTBW"] }] }"""
        ).Calendar;
        Assert.Equal(new Season("2020-2021", new(2020, 11, 1), new(2021, 2, 28)), calendar.SeasonOf("KTBW", new(2021, 1, 5)));
        Assert.Null(calendar.SeasonOf("KTBW", new(2021, 8, 1)));
        Assert.Equal("2021", calendar.SeasonOf("KCLE", new(2021, 8, 1)).Label);
    }
}
