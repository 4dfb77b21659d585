using Roostcount.Radar.Sources;

namespace Roostcount.Tests.Radar;

public class S3Tests
{
    private static readonly DateOnly Date = new(2020, 8, 1);

    [Fact]
    public async Task Listing_follows_every_page_and_reading_takes_a_range()
    {
        using var lab = new Lab();
        using var moto = await Moto.Start();
        var files = Mornings.Simulate(lab.Scans, Date, scans: 5);
        File.WriteAllText(files[0].Replace(".gz", "_MDM"), "metadata");
        await moto.Upload(lab.Scans);
        using var source = new S3ScanSource(new SourceSettings { Location = "s3://radar", Endpoint = moto.Endpoint })
        {
            PageSize = 2,
        };

        var scans = await source.ListAsync("KDOX", Date, default);
        var part = new byte[100];
        await source.ReadAsync(scans[1], 50, part, default);

        Assert.Equal(files.Select(Path.GetFileName), scans.Select(scan => scan.Name));
        Assert.Equal(File.ReadAllBytes(files[1])[50..150], part);
        Assert.Empty(await source.ListAsync("KDOX", Date.AddDays(1), default));
    }

    [Fact]
    public async Task A_day_whose_download_failed_is_not_zero_and_joins_when_it_succeeds()
    {
        using var lab = new Lab();
        using var moto = await Moto.Start();
        string[] source = ["--source", "s3://radar", "--endpoint", moto.Endpoint];
        Mornings.Simulate(lab.Scans, Date);
        await moto.Upload(lab.Scans, isPublic: false);

        (await lab.Process("2020-08-01", "2020-08-01", source)).Refused(1, "could not be downloaded", "try them again");
        var failed = Assert.Single(await lab.Days());
        Assert.Equal(("failed", ""), (failed["status"], failed["detector_birds"]));
        Assert.Contains("denied", (await lab.Run("status")).Out);

        await moto.Upload(lab.Scans);
        (await lab.Process("2020-08-01", "2020-08-01", source)).Succeeded();
        var done = Assert.Single(await lab.Days());
        Assert.Equal(("done", "1", ""), (done["status"], done["draw"], done["problem"]));
        Assert.True(done.Number("detector_birds") > 0);
    }

    [Fact]
    public async Task A_missing_bucket_is_named_and_nothing_is_stored()
    {
        using var lab = new Lab();
        using var moto = await Moto.Start();
        (await lab.Process("2020-08-01", "2020-08-09", "--source", "s3://nothing", "--endpoint", moto.Endpoint)).Refused(
            1,
            "'nothing' does not exist",
            "--source"
        );
        Assert.Empty(await lab.Days());
    }
}
