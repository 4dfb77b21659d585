using Roostcount.Findings.Detector;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;
using Roostcount.Tests.Evidence;
using Roostcount.Tests.Findings;

namespace Roostcount.Tests.PeerReview;

public sealed class DetectorRecordTests : IDisposable
{
    private readonly Lab _lab = new Lab().WithShortSeason();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public async Task A_sample_holds_the_figures_that_screening_every_day_then_gives_exactly()
    {
        await _lab.Import("KDOX", 2016);
        Assert.Contains("No day with a detector's tracks", (await _lab.Run("export", "detector")).Rows[0]["note"]);
        await using var site = await _lab.Serve();
        await site.ScreenDrawn();
        var sampled = (await _lab.Run("export", "detector")).Rows;

        foreach (var day in (await _lab.Days()).Where(day => day["outcome"] == ""))
        {
            await site.Screen("KDOX", DateOnly.ParseExact(day["date"], "O"));
        }

        var whole = (await _lab.Run("export", "detector")).Rows;
        var tracks = (await _lab.Run("export", "tracks")).Rows.DistinctBy(row => row["track_id"]).ToList();
        var guessed = tracks.FindAll(row => row["original_label"] == "swallow-roost");
        var precision = whole.Find(row => row["measure"] == "precision");
        Assert.Equal(guessed.Average(row => row["label"] == "swallow-roost" ? 1.0 : 0), precision.Number("estimate"), 1e-4);
        Assert.Equal($"dual-polarisation imported {precision["estimate"]} 20 -", precision.Cells("era", "detector", "lower", "days", "fine_tuning"));
        Assert.Matches("^- It takes 5 days that were screened with all their scans", whole[0].Cells("estimate", "note"));
        Assert.All(sampled.Zip(whole).Where(both => both.First["measure"] == "roosts-in-range"), both => Assert.InRange(both.Second.Number("estimate"), both.First.Number("lower"), both.First.Number("upper")));
        Assert.True(sampled[^2].Number("lower") < sampled[^2].Number("upper"));
    }

    [SlowFact]
    public async Task Drawn_roosts_lower_the_share_of_birds_with_a_track_and_call_for_fine_tuning()
    {
        _lab.Season("08-01", "08-05");
        Assert.All(Enumerable.Range(1, 5), day => _lab.Morning(day, scans: 3));
        (await _lab.Count(1, 5)).Succeeded();
        await using var site = await _lab.Serve();
        foreach (var date in Enumerable.Range(1, 5).Select(August.Day))
        {
            var day = await site.Day(date);
            await site.Submit(day, ReviewOutcome.Screened, new TrackVerdict(TrackLabel.SwallowRoost, Circles: [new(day.Scans[0].Time, 0, 60_000, 40_000)]));
        }

        var outcome = await _lab.Run("export", "detector");

        var roosts = (await _lab.Run("export", "tracks")).Rows.Where(row => row["label"] == "swallow-roost").DistinctBy(row => row["track_id"]).ToList();
        var share = roosts.Where(row => row["added"] == "false").Sum(row => row.Number("track_birds")) / roosts.Sum(row => row.Number("track_birds"));
        Assert.Equal(share, outcome.Rows[0].Number("estimate"), 1e-4);
        Assert.Equal("yes", outcome.Rows[0]["fine_tuning"]);
        Assert.Contains("Fine-tuning looks worth it: under 90% of the birds have a track", outcome.Error);
    }

    [Fact]
    public void A_day_counts_by_how_many_it_stands_for()
    {
        List<DetectorDay> days = [.. Enumerable.Repeat(new DetectorDay(1, 0.5, true, [new(0.9, 100, 10)]), 4), new(12, 0.5, true, [new(0.9, null, 10), new(null, 50, 120)])];

        var figures = DetectorFigure.Of(days, 0.95);

        Assert.Equal([0.4, 0.25, 1, 0.75], new[] { figures[0], figures[1], figures[2], figures[^1] }.Select(figure => figure.Figure.Value.Estimate));
    }
}
