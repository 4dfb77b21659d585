using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Roostcount.Tests.Findings;

public sealed class FindingsTests : IDisposable
{
    private readonly Lab _lab = new Lab().WithShortSeason();

    public void Dispose() => _lab.Dispose();

    private async Task<List<Dictionary<string, string>>> Export(params string[] what) =>
        (await _lab.Run(["export", .. what])).Rows;

    private async Task ScreenDrawn()
    {
        await using var site = await _lab.Serve();
        await site.ScreenDrawn();
    }

    [Fact]
    public async Task With_every_day_screened_each_figure_is_what_a_script_gets_from_tracks_and_days()
    {
        var python = Needs.Or(Needs.Python("statistics"), "Python");
        foreach (
            var (station, year) in new[] { "KDIX", "KDOX" }.SelectMany(
                _ => new[] { 2015, 2016, 2018 },
                (station, year) => (station, year)
            )
        )
        {
            await _lab.Import(station, year);
        }

        _lab.Set("measurement.budget", Colonies.Days).Set("measurement.queueLength", Colonies.Days);
        await ScreenDrawn();
        var script = Path.Combine(Needs.Repository, "tests", "Findings", "findings_by_hand.py");
        var (code, output) = Needs.Execute(
            python,
            script,
            _lab.Write("t.csv", (await _lab.Run("export", "tracks")).Out),
            _lab.Write("d.csv", (await _lab.Run("export", "days")).Out)
        );
        Assert.True(code == 0, output);

        Dictionary<string, double> ours = [];
        foreach (var row in (await Export("sites")).Where(row => row.Number("estimate") > 0))
        {
            Assert.Equal((row["estimate"], row["estimate"], "true"), (row["lower"], row["upper"], row["confirmed"]));
            Array.ForEach(["estimate", "days_seen"], column =>
                ours[$"{row["station"]} {row["season"]} {row["site"]} {column}"] = row.Number(column)
            );
        }

        foreach (var row in await Export("timing"))
        {
            Assert.Equal((row["estimate"], row["estimate"]), (row["lower"], row["upper"]));
            ours[$"{row["station"]} {row["season"]} {row["share"]}"] = DateOnly.ParseExact(row["estimate"], "yyyy-MM-dd").Day;
            ours[$"{row["station"]} {row["season"]} peak"] = row.Number("peak_birds_per_morning");
        }

        foreach (var row in await Export("trends"))
        {
            Array.ForEach(["percent_per_year", "screening_lower", "lower", "upper", "days_per_decade"], column =>
                ours[$"{row["stations"]} {column}"] = row.Number(column)
            );
        }

        var theirs = JsonSerializer.Deserialize<Dictionary<string, double>>(output);
        Assert.Equal(theirs.Keys.Order(), ours.Keys.Order());
        Assert.All(theirs, figure => Assert.Equal(figure.Value, ours[figure.Key], 0.01));

        // KDIX sees only the roost that KDOX sees better, so counted once the sum is that of KDOX.
        var sums = await Export("sums");
        Assert.Equal(sums.Single(sum => sum["stations"] == "KDOX").Number("estimate"), sums[^1].Number("estimate_once"), 0.02);
        Assert.Equal(
            sums.Single(sum => sum["stations"] == "KDIX").Number("estimate"),
            (await Export("overlaps")).Sum(pair => pair.Number("estimate")),
            0.02
        );
    }

    [Theory]
    [InlineData("planned")]
    [InlineData("adaptive")]
    public async Task Sampled_sites_add_up_to_the_total_and_keep_their_names_as_seasons_are_added(string method)
    {
        await _lab.Set("measurement.method", method).Import("KDOX", 2016);
        Assert.All(await Export("sites"), row =>
            Assert.Equal(("", true), (row["estimate"], row["note"].Contains("no estimate yet")))
        );
        await ScreenDrawn();
        var before = await Export("sites");
        var total = await _lab.Total();

        Assert.Equal(total.Number("estimate"), before.Sum(row => row.Number("estimate")), 0.05);
        Assert.Equal(("", "", "1"), (before[^1]["site"], before[^1]["latitude"], before[0]["seasons_used"]));
        Assert.Equal(39.4, before[0].Number("latitude"), 0.02);
        Assert.Equal(-75.0, before[0].Number("longitude"), 0.02);
        Assert.True(
            before[0].Number("lower") < before[0].Number("estimate") && before[0].Number("estimate") < before[0].Number("upper")
        );

        await _lab.Import("KDOX", 2015);
        var after = await Export("sites", "--season", "2016");
        Assert.Equal(
            before.Select(row => (row["site"], row["latitude"], row["estimate"])),
            after.Select(row => (row["site"], row["latitude"], row["estimate"]))
        );
        Assert.Equal(("2", "1"), (after[0]["seasons_used"], after[0]["seasons_confirmed"]));

        var features = JsonNode
            .Parse((await _lab.Run("export", "sites", "--season", "2016", "--format", "geojson")).Out)["features"]
            .AsArray();
        Assert.Equal(after[0].Number("longitude"), (double)features[0]["geometry"]["coordinates"][0]);
        Assert.Null(features[^1]["geometry"]);
        (await _lab.Run("export", "days", "--format", "geojson")).Refused(2, "export sites");
    }

    [Fact]
    public async Task Unknown_days_are_filled_in_beside_the_total_and_trends_use_that_and_say_so()
    {
        await _lab.Import("KDOX", 2015);
        await _lab.Import("KDOX", 2016, 9, 10, 11);
        await _lab.Import("KDOX", 2017);
        await _lab.Import("KDOX", 2018, [.. Enumerable.Range(5, 11)]);
        await ScreenDrawn();
        var totals = await Export("totals");
        var (whole, holed) = (totals[0], totals[1]);

        Assert.Equal(
            (whole["estimate"], whole["lower"], whole["upper"]),
            (whole["filled_estimate"], whole["filled_lower"], whole["filled_upper"])
        );
        Assert.InRange(holed.Number("filled_estimate") / holed.Number("estimate"), 1.15, 1.45);
        Assert.True(holed.Number("filled_upper") - holed.Number("filled_lower") > holed.Number("upper") - holed.Number("lower"));
        Assert.Equal("", totals[3]["filled_estimate"]);

        var trends = await _lab.Run("export", "trends");
        var trend = Assert.Single(trends.Rows);
        Assert.Equal(("2017", "3", "true"), (trend["last_season"], trend["days_filled"], trend["provisional"]));
        Assert.Equal(
            100 * (Math.Sqrt(totals[2].Number("estimate") / whole.Number("estimate")) - 1),
            trend.Number("percent_per_year"),
            0.001
        );
        Assert.True(
            trend.Number("lower") <= trend.Number("screening_lower")
                && trend.Number("screening_lower") < trend.Number("percent_per_year")
        );
        Assert.Contains("3 unknown days filled in", trends.Error);
        Assert.Contains("too many days are unknown, late or still to come: 2018", trend["note"]);
    }

    [Fact]
    public async Task Too_few_seasons_no_birds_and_no_positions_give_empty_cells_and_say_why()
    {
        Task<Outcome> Screened(int year, int birds, string station = "KDOX") =>
            _lab.Run(
                "import",
                "--screened",
                _lab.Write(
                    "counts.csv",
                    "station,date,count\n"
                        + string.Concat(
                            Enumerable.Range(1, Colonies.Days).Select(day => $"{station},{year}-08-{day:00},{birds}\n")
                        )
                )
            );
        await Screened(2010, 100);
        await Screened(2015, 0);
        var few = Assert.Single(await Export("trends"));
        await Screened(2016, 50);
        var zero = Assert.Single(await Export("trends"));
        var (sites, timing) = (await _lab.Run("export", "sites", "--season", "2010"), await Export("timing", "--season", "2015"));
        await Screened(2010, 10, "KDIX");

        Assert.Equal(("", "A trend takes 3 screened seasons, and there are 2."), (few["percent_per_year"], few["note"]));
        Assert.Equal(
            ("", "", true),
            (zero["percent_per_year"], zero["days_per_decade"], zero["note"].Contains("No birds were found in 2015"))
        );
        Assert.Contains("dual polarisation", zero["warnings"]);
        Assert.Equal(("", "2000"), (Assert.Single(sites.Rows)["latitude"], sites.Rows[0]["estimate"]));
        Assert.Contains("without tracks", sites.Error);
        Assert.All(timing, row =>
            Assert.Equal(
                ("", "", "It has no birds, and so no dates."),
                (row["estimate"], row["peak_birds_per_morning"], row["note"])
            )
        );
        Assert.Equal("", (await Export("sums"))[^1]["estimate_once"]);
        (await _lab.Run("report", "--out", _lab.PathOf("report"))).Succeeded();
    }

    [Fact]
    public async Task Sites_of_days_that_were_screened_by_a_total_alone_are_not_given_as_exact()
    {
        await _lab.Import("KDOX", 2016);
        var rows = Enumerable.Range(1, Colonies.Days).Select(day => $"KDOX,2016-08-{day:00},3000\n");
        (
            await _lab.Run("import", "--screened", _lab.Write("counts.csv", "station,date,count\n" + string.Concat(rows)))
        ).Succeeded();

        var sites = await Export("sites");
        Assert.Equal(60_000, sites.Sum(row => row.Number("estimate")), 0.05);
        Assert.True(sites[0].Number("lower") < 0.95 * sites[0].Number("estimate"));
        Assert.Equal(("false", true), (sites[0]["confirmed"], sites[0]["note"].Contains("is a guess")));
    }

    [Fact]
    public async Task A_report_stands_alone_marks_what_is_provisional_and_keeps_text_as_text()
    {
        const string Hostile = "</li><script>alert(1)</script>\u0001";
        var folder = _lab.PathOf("report");
        await _lab.Set("counting.maxDbz", 35).Import("KDOX", 2015, 4);
        await _lab.Import("KDOX", 2016, 4);
        await ScreenDrawn();
        (await _lab.Run("accept", "--station", "KDOX", "--season", "2015", "--reason", Hostile)).Succeeded();

        Assert.Contains(
            "Provisional, and marked so: 1 of 2 seasons",
            (await _lab.Run("report", "--out", folder)).Succeeded().Out
        );
        var html = File.ReadAllText(Path.Combine(folder, "report.html"));
        Assert.DoesNotMatch("<script|src=|href=|url\\(", html);
        Assert.All(new[] { "&lt;script&gt;", "KDOX 2016*", "Gates of 35 dBZ", "20 were screened", "Biometrika" }, text =>
            Assert.Contains(text, html)
        );
        Assert.All(Directory.GetFiles(folder, "*.svg"), figure =>
        {
            Assert.Contains("provisional", XDocument.Load(figure).Root.Value);
            Assert.Equal("PNG"u8, File.ReadAllBytes(Path.ChangeExtension(figure, "png")).AsSpan(1, 3));
        });
        Assert.Equal(6, Directory.GetFiles(folder, "*.svg").Length);
        Assert.Equal((await _lab.Run("export", "sites")).Out, File.ReadAllText(Path.Combine(folder, "sites.csv")));
        (await _lab.Run("report", "--out", Path.Combine(folder, "sites.csv"))).Refused(2, "folder");
        (await _lab.Run("report", "--out", folder, "--station", "KCLE")).Refused(1, "KCLE");
    }
}
