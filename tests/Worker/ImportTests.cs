using System.Text;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Tests.Radar;

namespace Roostcount.Tests.Worker;

public sealed class ImportTests : IDisposable
{
    private const string Plain = "station,date,count\nKCLE,2020-08-03,1200.5\nKCLE,2020-08-14,0\nKBUF,2020-09-02,34000\n";
    private const string Tracks =
        "track_id,filename,det_score,x,y,r\n1,KDOX20200801_100000_V06,0.9,290,170,8\n1,KDOX20200801_100600_V06,0.8,290,170,12\n2,KDOX20200801_100600_V06,0.1,90,70,5\n";
    private const string Labels =
        "track_id,filename,det_score,x,y,r,viewed,label,notes\nKDOX20200801-1,KDOX20200801_100000_V06,0.9,290,170,8,TRUE,AP-roost,Großer Schwarm\n"
        + "KDOX20200801-1,KDOX20200801_100600_V06,0.8,290,170,12,TRUE,AP-roost,\nKDOX20200801-2,KDOX20200801_100600_V06,0.1,90,70,5,TRUE,non-roost,\n"
        + "KDOX20200802-1,KDOX20200802_100600_V06,0.9,90,70,5,false,swallow-roost,\n";
    private const string Sweeps =
        "track_id,filename,sweep_angle,n_animals\n1,KDOX20200801_100000_V06,0.483,100\n1,KDOX20200801_100000_V06,0.879,50\n"
        + "1,KDOX20200801_100000_V06,1.318,5\n1,KDOX20200801_100600_V06,0.483,220\n2,KDOX20200801_100600_V06,0.483,9\n";

    private readonly Lab _lab = new();

    public static TheoryData<string, string> Saved =>
        new()
        {
            { "utf-16", Plain },
            { "utf-16BE", Plain.Replace(',', '\t') },
            {
                "latin1",
                "Zählung;;\r\n\r\nStation;DATE;Count\r\nkcle;03.08.2020;1.200,5\r\n;;\r\nKCLE;14.08.2020;0\r\nKBUF;02.09.2020;34.000\r\n"
            },
            { "utf-8", "sep=,\nCount,Station,Date\n\"1,200.5\",KCLE,8/3/2020\n0,KCLE,8/14/2020\n\"34,000\",KBUF,9/2/2020 0:00" },
            { "utf-8", "station|date|n animals\rKCLE|3-Aug-20|1 200.5\rKCLE|August 14, 2020|0\rKBUF|20200902|3.4E+04\r" },
        };

    public void Dispose() => _lab.Dispose();

    private async Task<string> Import(params string[] arguments) => (await _lab.Run(["import", .. arguments])).Succeeded().Out;

    private async Task<IEnumerable<string>> Counts(string column) =>
        (await _lab.Days()).Select(day => $"{day["station"]} {day["date"]} {day[column]}");

    [Theory]
    [MemberData(nameof(Saved))]
    public async Task A_table_saved_another_way_gives_the_same_days(string encoding, string text)
    {
        var path = _lab.Write("counts", text, Encoding.GetEncoding(encoding));
        File.WriteAllBytes(path + ".gz", DamagedFileTests.Gzip(File.ReadAllBytes(path)));
        await Import(path);
        Assert.Equal(["KBUF 2020-09-02 34000", "KCLE 2020-08-03 1200.5", "KCLE 2020-08-14 0"], await Counts("detector_birds"));
        Assert.Contains("0 added, 0 updated, 3 unchanged", await Import(path + ".gz"));
    }

    [Theory]
    [InlineData("station,date,count\nKCLE,07/08/2020,5", "7 August or 8 July")]
    [InlineData("station,date,count\nKCLE,13/08/2020,5\nKCLE,08/14/2020,5", "row 3")]
    [InlineData("station,date,count\nKCLX9,2020-08-01,5", "no known radar station")]
    [InlineData("station,date,count\nKCLE,2020-08-01,5\nkcle,20200801,6", "repeated from row 2")]
    [InlineData("station,date,count\nKCLE,2020-08-03,7", "in another of these files")]
    [InlineData("station,date\nKCLE,2020-08-03", "no column 'count'")]
    [InlineData("a,b\n1,2", "no header")]
    [InlineData("track_id,filename,det_score,x,y,r,label\n1,KDOX20200801_100000_V06,0.9,290,170,8,geese", "swallow-roost")]
    public async Task One_bad_file_stops_the_whole_import(string text, string words)
    {
        (await _lab.Run("import", _lab.Write("good.csv", Plain), _lab.Write("bad.csv", text))).Refused(
            1,
            "bad.csv",
            words,
            "Nothing was imported"
        );
        Assert.False(Directory.Exists(_lab.Data));
    }

    [Fact]
    public async Task A_dry_run_says_the_same_and_stores_nothing()
    {
        await Import(_lab.Write("one.csv", "station,date,count\nKCLE,07/08/2020,5"), "--date-order", "dmy");
        var dry = await Import(_lab.Write("more.csv", Plain), "--dry-run");
        Assert.Equal(["KCLE 2020-08-07 5"], await Counts("detector_birds"));
        Assert.StartsWith(await Import(_lab.PathOf("more.csv")), dry);
    }

    [Fact]
    public async Task Screened_day_counts_make_absent_days_zero_over_the_dates_in_their_name_and_are_never_drawn()
    {
        var counts = "station_day,n_animals\nKCLE20150604,1997.5\nKCLE20150807,3\n";
        await Import(_lab.Write("day_counts_KCLE_20150601_20151031.txt", counts), "--screened");
        var total = await _lab.Total();
        Assert.Equal(
            ("2000.5", "2000.5", "153", "153", "0"),
            (total["estimate"], total["upper"], total["days_screened"], total["days_not_searched"], total["waiting_draws"])
        );
    }

    [Theory]
    [InlineData("labels sweeps tracks")]
    [InlineData("sweeps tracks labels")]
    [InlineData("tracks labels sweeps")]
    public async Task Labels_give_a_count_only_with_sweeps_whatever_the_order(string order)
    {
        var files = new Dictionary<string, string>
        {
            ["labels"] = Labels,
            ["sweeps"] = Sweeps,
            ["tracks"] = Tracks,
        };
        var kinds = order.Split(' ');
        foreach (var (index, kind) in kinds.Index())
        {
            await Import(_lab.Write(kind, files[kind], Encoding.Latin1));
            var isCountable = kinds[..(index + 1)].Count(done => done != "tracks") == 2;
            Assert.Equal(
                isCountable ? ["150"] : [],
                (await _lab.Days()).Select(day => day["screened_birds"]).Where(birds => birds != "")
            );
        }

        Assert.Equal(["KDOX 2020-08-01 false", "KDOX 2020-08-02 "], await Counts("searched_for_missed"));
        var box = (await _lab.Run("export", "tracks")).Rows[0];
        Assert.Equal(
            ("KDOX20200801-1", "290", "AP-roost", "Großer Schwarm", "80"),
            (box["track_id"], box["x"], box["label"], box["notes"], box["birds"])
        );
    }

    [Fact]
    public async Task An_imported_label_is_counted_from_the_source_and_the_review_is_then_never_replaced()
    {
        var scan = Mornings.Simulate(_lab.Scans, StoredSeason.First)[1];
        await Import(
            _lab.Write(
                "labels",
                $"track_id,filename,det_score,x,y,r,label\n1,{Path.GetFileName(scan)},0.9,300,260,30,swallow-roost"
            )
        );
        await using var site = await _lab.Serve();

        var day = await site.Day(StoredSeason.First);
        var receipt = await site.Submit(day, ReviewOutcome.Screened, new TrackVerdict(day.Tracks[0].Label, 1));

        Assert.Equal((await _lab.Run("count", scan, "--circle=0,20000,15000")).Out, $"{receipt.Birds:0.0}\n");
        Assert.Contains(
            "keep the count or the review",
            await Import(_lab.Write("c", "station,date,count\nKDOX,2020-08-01,7"), "--screened")
        );
        Assert.Equal(receipt.Birds, (await site.Day(StoredSeason.First)).ScreenedBirds);
    }

    [Fact]
    public async Task A_roost_system_year_can_be_drawn_screened_and_totalled_without_its_scans()
    {
        var files = Directory.GetFiles(Needs.Shared("data/roost-system-output"));
        await Import(files);
        Assert.Contains("0 added, 0 updated", await Import(files));
        await using var site = await _lab.Serve();
        while ((await site.Queue()).Find(draw => draw.Station == "KTYX") is { } next)
        {
            await site.Submit(await site.Day(next.Date, "KTYX"));
        }

        Assert.Contains("have no usable scans", (await _lab.Run("export")).Rows[1]["why_provisional"]);
        (await _lab.Run("accept", "--station", "KTYX", "--reason", "the radar was down")).Succeeded();
        var totals = (await _lab.Run("export")).Rows;
        Assert.Equal(
            Csv.Shared("data/roost-system-output/day_counts_KCLE_20150601_20151031.txt").Sum(row => row.Number("n_animals")),
            totals[0].Number("detector_birds"),
            0.01
        );
        Assert.Equal(("30", "false"), (totals[1]["days_screened"], totals[1]["provisional"]));
        Assert.True(0 < totals[1].Number("lower") && totals[1].Number("lower") < totals[1].Number("upper"));
    }

    [SlowFact]
    public async Task Every_roostui_export_imports_and_comes_out_with_its_columns_and_labels()
    {
        var files = Directory.GetFiles(Needs.Shared("data/screened-tracks")).Order().ToArray();
        await Import(files);
        var days = (await _lab.Days()).ToDictionary(day => day["station"] + day["date"].Replace("-", ""));
        var empty = files
            .SelectMany(file => Csv.Parse(global::Roostcount.Import.Tables.TableText.Read(file)))
            .GroupBy(row => row["station"] + row["local_date"])
            .Where(day =>
                days.ContainsKey(day.Key)
                && day.All(row =>
                    row["viewed"].Equals("true", StringComparison.OrdinalIgnoreCase) && row["label"] is "non-roost" or "duplicate"
                )
            )
            .Select(day => day.Key)
            .ToHashSet();
        Assert.InRange(empty.Count, 3400, 3600);
        Assert.All(days, day => Assert.Equal(empty.Contains(day.Key) ? "0" : "", day.Value["screened_birds"]));
        var drawable = (await _lab.Run("export", "draws")).Rows.FindAll(row => row.Number("probability") > 0);
        Assert.NotEmpty(drawable);
        Assert.DoesNotContain(drawable, row => empty.Contains(row["station"] + row["date"].Replace("-", "")));

        var original = global::Roostcount.Import.Tables.TableText.Read(files[0]);
        var exported = (await _lab.Run("export", "tracks", "--station", "KAPX", "--season", "2015")).Out;
        Assert.StartsWith(original.Split('\n')[0].Trim() + ",", exported);
        static IEnumerable<string> Boxes(string csv) =>
            Csv.Parse(csv)
                .Where(row => row["local_date"].AsSpan(4, 2) is not ("11" or "12"))
                .Select(row =>
                    $"{row["track_id"]} {row["filename"]} {row["local_time"]} {row["label"]} {row["viewed"].ToLowerInvariant()} {row["user_labeled"].ToLowerInvariant()}"
                )
                .Distinct()
                .Order();
        Assert.Equal(Boxes(original), Boxes(exported));
    }
}
