using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Roostcount.Findings.Package;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Tests.Evidence;
using Roostcount.Tests.Findings;
using Roostcount.Tests.Studies;

namespace Roostcount.Tests.PeerReview;

/// <summary>Deposits of simulated seasons with simulated reviews.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly Lab _lab = new Lab().WithShortSeason();
    private int _packages;

    public void Dispose() => _lab.Dispose();

    [SlowTheory]
    [InlineData("planned")]
    [InlineData("adaptive")]
    public async Task Both_scripts_give_every_total_sum_and_trend_of_surveys_that_met_mishaps(string method)
    {
        _lab.Set("measurement.method", method);
        foreach (var year in Enumerable.Range(2015, 4))
        {
            await _lab.Import("KDOX", year, year == 2016 ? [4, 5, 17] : []);
            await _lab.Import("KDIX", year);
        }

        await using var site = await _lab.Serve();
        for (var screened = 0; await site.Queue() is [var next, ..]; screened++)
        {
            await (screened % 13 == 12 ? site.Submit(await site.Day(next.Date, next.Station), ReviewOutcome.CannotJudge) : site.Screen(next.Station, next.Date));
            if (screened == 47)
            {
                AssertRecomputed(await Package(), withTrends: false);
            }
        }

        foreach (var day in (await _lab.Days()).Where(day => day["outcome"] == "" && day["status"] == "done" && day["season"] == "2017").Take(3))
        {
            await site.Screen(day["station"], DateOnly.ParseExact(day["date"], "O"));
        }

        await _lab.Import("KDOX", 2019);
        var folder = await Package();
        Assert.Contains(Table(folder, "totals"), row => row["days_extra"] == "3");
        Assert.Contains(Table(folder, "totals"), row => row["days_not_judged"] != "0" && row["filled_upper"] != "");
        AssertRecomputed(folder);
    }

    [SlowTheory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Both_scripts_give_a_studys_parts_index_and_trend(int every)
    {
        await _lab.ImportYears(2016, 2016, "KCLE");
        await using var site = await _lab.Serve();
        await site.ScreenRightly();
        await _lab.Study($"add lakes --station KCLE,KDOX --years 2016-2020 --days 40 --every {every}");
        await _lab.ImportYears(2017, 2020, "KCLE");
        await _lab.ImportYears(2016, 2019, "KDOX");
        await site.ScreenRightly(most: 23);
        AssertRecomputed(await Package("--study", "lakes"), withTrends: false);
        var next = (await site.Queue())[0];
        await site.Submit(await site.Day(next.Date, next.Station), ReviewOutcome.CannotJudge);
        await site.ScreenRightly();
        foreach (var day in (await _lab.Days()).Where(day => day["outcome"] == "" && day["season"] == "2018").Take(2))
        {
            await site.Review(day["station"], DateOnly.ParseExact(day["date"], "O"));
        }

        var folder = await Package("--study", "lakes");
        AssertRecomputed(folder);
        AssertPrints(folder, ["--index"], Table(folder, "study"));
        Assert.NotEqual(Table(folder, "study")[^1]["estimate"], Table(folder, "study")[^1]["index"]);
        var usual = Table(folder, "sensitivity").FindAll(row => row.Cells("variant", "stations") == "as-counted lakes");
        Assert.Equal(Table(folder, "study").Cells("estimate", "lower", "upper"), usual[..^1].Cells("estimate", "lower", "upper"));
        Assert.Equal(Table(folder, "trends")[^1].Cells("percent_per_year", "upper"), usual[^1].Cells("percent_per_year", "percent_upper"));

        // One season keeps its own sample, and the others share their years with a station that is not deposited.
        AssertRecomputed(await Package("--station", "KCLE"));
        Assert.Equal(0, Needs.Execute(Needs.Frictionless, "validate", Path.Combine(folder, DataPackage.Descriptor)).Code);
    }

    [SlowFact]
    public async Task Frictionless_accepts_it_and_finds_a_changed_file()
    {
        await ScreenWithNotes();
        var folder = await Package("--with-names", "--with-notes");

        var (code, output) = Needs.Execute(Needs.Frictionless, "validate", Path.Combine(folder, DataPackage.Descriptor));
        Assert.True(code == 0, output);
        File.WriteAllText(Path.Combine(folder, "totals.csv"), File.ReadAllText(Path.Combine(folder, "totals.csv")).Replace("KDOX", "KDIX"));
        Assert.Contains("hash", Needs.Execute(Needs.Frictionless, "validate", Path.Combine(folder, DataPackage.Descriptor)).Output);
    }

    [Fact]
    public async Task Names_notes_and_folders_stay_out_unless_asked_for()
    {
        await ScreenWithNotes();

        var (plain, full) = (await Package(), await Package("--with-names", "--with-notes"));

        Assert.All(Directory.GetFiles(plain), file => Assert.DoesNotMatch($"Zelda|secret|{Path.GetFileName(_lab.Folder)}", File.ReadAllText(file)));
        Assert.Equal(["reviewer-1 - -"], Table(plain, "reviews").Cells("reviewer", "notes", "reason").Distinct());
        Assert.Contains("'=Zelda '=secret, \"quoted\"\nand more", Table(full, "reviews").Cells("reviewer", "notes"));
        Assert.Equal(Table(plain, "tracks").Cells("track_id", "birds"), Table(full, "tracks").Cells("track_id", "birds"));
    }

    [Fact]
    public async Task Every_file_has_its_hash_every_column_its_meaning_and_the_replicates_scatter_as_the_interval_does()
    {
        await ScreenWithNotes();
        var folder = await Package();

        var resources = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, DataPackage.Descriptor)))["resources"].AsArray();
        Assert.Equal(Directory.GetFiles(folder).Select(Path.GetFileName).Except([DataPackage.Descriptor]).Order(), resources.Select(one => (string)one["path"]).Order());
        Assert.Equal(["study.csv"], ColumnBook.Files.Select(file => file.File).Except(resources.Select(one => (string)one["path"])));
        foreach (var resource in resources)
        {
            var name = (string)resource["path"];
            Assert.Equal($"sha256:{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Path.Combine(folder, name))))}", (string)resource["hash"]);
            var described = resource["schema"]?["fields"].AsArray().Select(field => (string)field["name"]) ?? [];
            Assert.Empty(ColumnBook.Files.Single(file => file.File == name).Columns.Select(column => column.Name).Except(described));
        }

        var total = Table(folder, "totals")[0];
        var replicates = Table(folder, "replicates").ConvertAll(row => row.Number("birds"));
        Assert.Equal(total.Number("estimate"), replicates.Average(), 0.01);
        Assert.InRange((replicates.Order().ElementAt(195) - replicates.Order().ElementAt(4)) / (total.Number("upper") - total.Number("lower")), 0.7, 1.2);
    }

    [Fact]
    public async Task A_folder_that_is_not_empty_takes_a_flag_and_keeps_its_other_files()
    {
        await _lab.Import("KDOX", 2016);
        var folder = Directory.CreateDirectory(_lab.PathOf("mine")).FullName;
        var (own, stale) = (_lab.Write("mine/paper.txt", "draft"), _lab.Write("mine/study.csv", "mine"));

        (await _lab.Run("export", "package", "--out", folder)).Refused(1, "not empty", "--overwrite");
        (await _lab.Run("export", "package", "--out", own)).Refused(2, "is a file");
        (await _lab.Run("export", "package")).Refused(2, "--out");
        (await _lab.Run("export", "totals", "--with-names")).Refused(2, "export package");
        (await _lab.Run("export", "package", "--out", _lab.PathOf("new"), "--study", "none")).Refused(1, "no study");
        Assert.False(Directory.Exists(_lab.PathOf("new")));
        Assert.Equal(2, Directory.GetFileSystemEntries(folder).Length);
        Assert.Contains("Provisional", (await _lab.Run("export", "package", "--out", folder, "--overwrite")).Succeeded().Error);
        Assert.Equal("mine", File.ReadAllText(stale));

        // Now that the folder holds a package, a table of another kind of package would pass for a part of it.
        (await _lab.Run("export", "package", "--out", folder, "--overwrite")).Succeeded();
        Assert.Equal(("draft", false), (File.ReadAllText(own), File.Exists(stale)));
    }

    private static List<Dictionary<string, string>> Table(string folder, string name) => Csv.Parse(File.ReadAllText(Path.Combine(folder, $"{name}.csv")));

    /// <summary>Each script runs in a folder that holds only itself and the draws.</summary>
    private static void AssertPrints(string folder, string[] arguments, List<Dictionary<string, string>> expected, string prefix = "")
    {
        foreach (var (program, script) in new[] { (Needs.SciPy, "recompute.py"), (Needs.Rscript, "recompute.R") })
        {
            var clean = Directory.CreateDirectory($"{folder}-{script}").FullName;
            Array.ForEach([script, "draws.csv"], name => File.Copy(Path.Combine(folder, name), Path.Combine(clean, name), overwrite: true));
            var (code, output) = Needs.ExecuteIn(clean, program, [script, .. arguments]);
            Assert.True(code == 0, output);
            var rows = Csv.Parse(output);
            Assert.True(expected.Count == rows.Count, output);
            foreach (var (row, wanted) in rows.Zip(expected))
            {
                foreach (var column in row.Keys.SkipWhile(name => name is "station" or "stations" or "season" or "seasons" or "study"))
                {
                    var name = prefix + column;
                    var isSame = wanted[name] == "" || row[column] == "" ? wanted[name] == row[column] : Math.Abs(row.Number(column) - wanted.Number(name)) <= 1e-6 * Math.Abs(wanted.Number(name)) + (arguments is ["--trends"] ? 1e-4 : 0.0051);
                    Assert.True(isSame, $"{script} {string.Concat(arguments)} gives {string.Join(",", row.Values)}, but {name} is {wanted[name]}.");
                }
            }
        }
    }

    private static void AssertRecomputed(string folder, bool withTrends = true)
    {
        var totals = Table(folder, "totals");
        Assert.Contains(totals, row => row["lower"] != row["upper"]);
        AssertPrints(folder, [], totals);
        AssertPrints(folder, ["--filled"], totals, "filled_");
        if (withTrends)
        {
            Assert.Contains(Table(folder, "trends"), row => row["percent_per_year"] != "");
            AssertPrints(folder, ["--trends"], Table(folder, "trends"));
        }

        if (File.Exists(Path.Combine(folder, "sums.csv")))
        {
            AssertPrints(folder, ["--sums"], Table(folder, "sums"));
        }
    }

    private async Task<string> Package(params string[] more)
    {
        var folder = _lab.PathOf($"package-{++_packages}");
        (await _lab.Run(["export", "package", "--out", folder, .. more])).Succeeded();
        return folder;
    }

    private async Task ScreenWithNotes()
    {
        await _lab.Import("KDOX", 2016, 4);
        var token = await _lab.AddReviewer("=Zelda");
        await using var site = await _lab.Serve();
        site.SignIn(token);
        while (await site.Queue() is [var next, ..])
        {
            var day = await site.Day(next.Date);
            TrackVerdict[] tracks = [.. day.Tracks.Select(track => new TrackVerdict(track.Number == 4 ? TrackLabel.NonRoost : TrackLabel.SwallowRoost, track.Number, Note: "secret"))];
            await Site.Read<Receipt>(await site.Post($"{Site.PathOf(day)}/reviews", new Submission(day.Version, ReviewOutcome.Screened, tracks, Notes: "=secret, \"quoted\"\nand more")));
        }

        (await _lab.Run("accept", "--station", "KDOX", "--season", "2016", "--reason", "secret")).Succeeded();
    }
}
